//! The settings of a connection.

use std::time::Duration;

use sequent_proto::MAX_MESSAGE_BYTES;
use tonic::metadata::AsciiMetadataValue;
use tonic::transport::{Certificate, ClientTlsConfig, Endpoint};

use crate::api::prover_client::ProverClient;
use crate::{Client, Error};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// During a call, pings at this interval find out that the server's machine has vanished.
const PING_INTERVAL: Duration = Duration::from_secs(15);

/// The settings of a connection, from [`Client::builder`].
#[derive(Clone)]
#[must_use]
pub struct ClientBuilder {
    url: String,
    token: Option<String>,
    authority: Option<Certificate>,
    patience: Duration,
}

impl ClientBuilder {
    pub(crate) fn new(url: &str) -> Self {
        let url = if url.contains("://") { url.into() } else { format!("http://{url}") };
        Self { url, token: None, authority: None, patience: Duration::from_secs(60) }
    }

    /// Sends this bearer token with every call.
    pub fn token(self, token: &str) -> Self {
        Self { token: Some(token.trim().into()), ..self }
    }

    /// For `https`, trusts the certificate authorities in `pem` instead of the system's.
    pub fn ca_certificate(self, pem: &[u8]) -> Self {
        Self { authority: Some(Certificate::from_pem(pem)), ..self }
    }

    /// How long a call is tried again while the server is overloaded. The default is a minute. A
    /// lost connection is tried again for some seconds at most, and with zero nothing is.
    pub fn retry_for(self, patience: Duration) -> Self {
        Self { patience, ..self }
    }

    /// Opens the connection.
    pub async fn connect(self) -> Result<Client, Error> {
        let Self { url, token, authority, patience } = self;
        let unusable = |cause: &str| Error::Unreachable { url: url.clone(), cause: cause.into() };
        let authorization = token.map(|token| format!("Bearer {token}").parse()).transpose();
        let mut authorization: Option<AsciiMetadataValue> =
            authorization.map_err(|_| unusable("the token holds a control character"))?;
        authorization.iter_mut().for_each(|value| value.set_sensitive(true));

        let unreachable = |error| Error::unreachable(&url, &error);
        let mut endpoint = Endpoint::from_shared(url.clone()).map_err(unreachable)?;
        let tls = match (endpoint.uri().scheme_str(), authority) {
            (Some("https"), Some(authority)) => {
                Some(ClientTlsConfig::new().ca_certificate(authority))
            }
            (Some("https"), None) => Some(ClientTlsConfig::new().with_native_roots()),
            (Some("http"), None) => None,
            // Whoever names an authority does not expect the token to travel in the clear.
            (Some("http"), Some(_)) => return Err(unusable("a CA certificate needs https://")),
            _ => return Err(unusable("the address must start with http:// or https://")),
        };
        if let Some(tls) = tls {
            let host = endpoint.uri().host().unwrap_or_default().trim_matches(['[', ']']);
            let tls = tls.domain_name(host).timeout(CONNECT_TIMEOUT);
            endpoint = endpoint.tls_config(tls).map_err(unreachable)?;
        }
        let endpoint = endpoint.connect_timeout(CONNECT_TIMEOUT);
        let channel = endpoint.http2_keep_alive_interval(PING_INTERVAL).connect().await;
        let stub = ProverClient::new(channel.map_err(unreachable)?);
        Ok(Client {
            stub: stub.max_decoding_message_size(MAX_MESSAGE_BYTES),
            url: url.into(),
            authorization,
            id: fastrand::u64(..),
            patience,
        })
    }
}

impl std::fmt::Debug for ClientBuilder {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("ClientBuilder").field("url", &self.url).finish_non_exhaustive()
    }
}
