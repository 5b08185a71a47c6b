//! A client for sequentd.
