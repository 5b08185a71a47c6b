//! Messages and stubs of the `sequent.v1` API.
