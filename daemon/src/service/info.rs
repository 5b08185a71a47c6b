//! Info.

use std::sync::Arc;
use std::time::Instant;

use futures_util::future::join_all;
use sequent_core::calculus::Rule;
use sequent_proto::v1::{Access, EngineInfo, HelpLevel, InfoRequest, InfoResponse};
use tonic::Status;

use super::call::Call;
use super::{calculus, wire};
use crate::engine::Engine;
use crate::race::Racer;
use crate::threads::Priority;

pub async fn info(call: &Call, _request: InfoRequest) -> Result<InfoResponse, Status> {
    let racer = &call.daemon.racer;
    Ok(InfoResponse {
        version: env!("CARGO_PKG_VERSION").into(),
        rules: Rule::ALL.map(calculus::rule_info).into(),
        engines: join_all(racer.engines.all().iter().map(|engine| describe(racer, engine))).await,
        default_timeout_ms: wire::milliseconds(call.timeout()),
        max_timeout_ms: wire::milliseconds(call.within(u32::MAX).timeout()),
        access: Some(Access { help_level: HelpLevel::Proofs.into(), ..Default::default() }),
    })
}

async fn describe(racer: &Racer, engine: &Arc<Engine>) -> EngineInfo {
    let (engines, examined) = (racer.engines.clone(), engine.clone());
    let state = racer
        .threads
        .run(Priority::Background, Instant::now(), move |_| engines.examine(&examined));
    let state = state.await.unwrap_or_else(|_| Err("examining it failed".into()));
    EngineInfo {
        name: engine.name.clone(),
        built_in: engine.is_built_in(),
        description: engine.description.clone(),
        in_default_race: engine.schedule.is_some(),
        available: state.is_ok(),
        version: state.clone().unwrap_or_default(),
        problem: state.err().unwrap_or_default(),
    }
}
