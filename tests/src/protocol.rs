//! One call in each of the protocols, with any headers.

use prost::Message;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tonic::transport::Channel;
use tonic::{Code, Request, Status};

use crate::Daemon;

/// A way to call the daemon.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "their names say it all")]
pub enum Protocol {
    Grpc,
    GrpcWeb,
    Json,
}

impl Protocol {
    /// Each of them.
    pub const ALL: [Self; 3] = [Self::Grpc, Self::GrpcWeb, Self::Json];
}

impl Daemon {
    /// Makes the call `name`, once.
    pub async fn call<Q, A>(
        &self,
        protocol: Protocol,
        name: &str,
        headers: &[(&'static str, &str)],
        message: Q,
    ) -> Result<A, Code>
    where
        Q: Message + Serialize + 'static,
        A: Message + Default + DeserializeOwned + 'static,
    {
        let path = format!("/sequent.v1.Prover/{name}");
        let post = |content_type, body: &[u8]| {
            self.http("POST", &path, &[headers, &[("content-type", content_type)]].concat(), body)
        };
        match protocol {
            Protocol::Grpc => self.grpc(&path, headers, message).await.map_err(|it| it.code()),
            Protocol::GrpcWeb => {
                let length = (message.encoded_len() as u32).to_be_bytes();
                let frame = [&[0][..], &length, &message.encode_to_vec()].concat();
                let reply = post("application/grpc-web+proto", &frame);
                assert_eq!(reply.headers["content-type"], "application/grpc-web+proto");
                if let Some(status) = Status::from_header_map(&reply.headers) {
                    return Err(status.code());
                }
                let (head, rest) = reply.body.split_first_chunk::<5>().expect("there is a frame");
                let length = u32::from_be_bytes([head[1], head[2], head[3], head[4]]) as usize;
                Ok(A::decode(&rest[..length]).expect("the frame holds the answer"))
            }
            Protocol::Json => {
                let body = serde_json::to_vec(&message).expect("a message has a JSON form");
                let reply = post("application/json", &body);
                match reply.status {
                    200 => Ok(serde_json::from_slice(&reply.body).expect("it is the answer")),
                    400 => Err(Code::InvalidArgument),
                    401 => Err(Code::Unauthenticated),
                    403 => Err(Code::PermissionDenied),
                    429 => Err(Code::ResourceExhausted),
                    _ => panic!("{reply:?}"),
                }
            }
        }
    }

    async fn grpc<Q: Message + 'static, A: Message + Default + 'static>(
        &self,
        path: &str,
        headers: &[(&'static str, &str)],
        message: Q,
    ) -> Result<A, Status> {
        let channel = Channel::from_shared(self.url()).expect("it is a URL").connect().await;
        let mut grpc = tonic::client::Grpc::new(channel.expect("the daemon accepts a connection"));
        let mut request = Request::new(message);
        for (name, value) in headers {
            request.metadata_mut().insert(*name, value.parse().expect("it is fit for a header"));
        }
        grpc.ready().await.expect("the connection is new");
        let (path, codec) =
            (path.parse().expect("it is a path"), tonic_prost::ProstCodec::default());
        Ok(grpc.unary(request, path, codec).await?.into_inner())
    }
}
