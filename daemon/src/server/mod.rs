//! One port for gRPC, gRPC-Web and JSON.

pub mod connect;
mod request_id;

use std::sync::Arc;
use std::time::Duration;

use axum::{Router, middleware};
use sequent_proto::MAX_MESSAGE_BYTES;
use sequent_proto::v1::prover_server::ProverServer;
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;
use tonic::service::Routes;
use tonic::transport::Server;
use tonic::transport::server::TcpIncoming;
use tonic_health::ServingStatus;
use tonic_health::server::HealthReporter;
use tonic_web::GrpcWebLayer;
use tower::Layer;

use crate::daemon::Daemon;
use crate::service::Service;

/// Finds connections whose peer has vanished.
const KEEPALIVE: Duration = Duration::from_secs(60);
/// What a drain allows beyond the longest call, for slow readers.
const DRAIN_MARGIN: Duration = Duration::from_secs(2);

/// Serves until `shutdown`, and then until the calls in progress have been answered.
pub async fn run(
    listener: TcpListener,
    daemon: Arc<Daemon>,
    shutdown: CancellationToken,
) -> anyhow::Result<()> {
    let (health, router) = routes(&daemon)?;
    set_health(&health, ServingStatus::Serving).await;
    let incoming =
        TcpIncoming::from(listener).with_nodelay(Some(true)).with_keepalive(Some(KEEPALIVE));
    let server = Server::builder().accept_http1(true).serve_with_incoming_shutdown(
        Routes::from(router).prepare(),
        incoming,
        shutdown.cancelled(),
    );
    let drain_is_over = async {
        shutdown.cancelled().await;
        set_health(&health, ServingStatus::NotServing).await;
        tracing::info!("draining");
        tokio::time::sleep(daemon.limits.max_timeout + DRAIN_MARGIN).await;
    };
    tokio::select! {
        served = server => served?,
        () = drain_is_over => tracing::warn!("connections are still open after the drain"),
    }
    Ok(())
}

fn routes(daemon: &Arc<Daemon>) -> anyhow::Result<(HealthReporter, Router)> {
    let service = Service(daemon.clone());
    let grpc = ProverServer::new(service.clone()).max_decoding_message_size(MAX_MESSAGE_BYTES);
    let (health, health_service) = tonic_health::server::health_reporter();
    let reflection = || {
        tonic_reflection::server::Builder::configure()
            .register_encoded_file_descriptor_set(sequent_proto::DESCRIPTORS)
            .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
    };
    let router = Router::new()
        .route_service("/sequent.v1.Prover/{call}", GrpcWebLayer::new().layer(grpc))
        .route_layer(middleware::from_fn_with_state(service, connect::unless_grpc))
        .route_service("/grpc.health.v1.Health/{call}", GrpcWebLayer::new().layer(health_service))
        .route_service("/grpc.reflection.v1.ServerReflection/{call}", reflection().build_v1()?)
        .route_service(
            "/grpc.reflection.v1alpha.ServerReflection/{call}",
            reflection().build_v1alpha()?,
        )
        .merge(crate::web::routes())
        .layer(middleware::from_fn(request_id::attach));
    Ok((health, router))
}

async fn set_health(health: &HealthReporter, status: ServingStatus) {
    for service in ["", sequent_proto::v1::prover_server::SERVICE_NAME] {
        health.set_service_status(service, status).await;
    }
}
