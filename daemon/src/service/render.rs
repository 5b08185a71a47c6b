//! Render.

use sequent_core::budget::Budget;
use sequent_core::render::proof;
use sequent_proto::v1::render_request::Subject;
use sequent_proto::v1::{Proof, RenderFormat, RenderRequest, RenderResponse};
use tonic::Status;

use super::calculus;
use super::call::Call;

const DEFAULT_WIDTH: u32 = 100;
/// No terminal is wider, and the padding of a deep tree grows with the width.
const MAX_WIDTH: u32 = 500;

pub async fn render(call: &Call, mut request: RenderRequest) -> Result<RenderResponse, Status> {
    let content = match request.subject.take() {
        Some(Subject::Proof(proof)) => {
            let proof = calculus::known_format(Some(proof))?;
            call.compute(move |_, budget| draw_proof(&proof, &request, budget)).await??
        }
        None => return Err(Status::invalid_argument("the request has nothing to draw")),
    };
    Ok(RenderResponse { content })
}

fn draw_proof(proof: &Proof, request: &RenderRequest, budget: &Budget) -> Result<String, Status> {
    let derivation = calculus::read_proof(proof, budget)
        .map_err(|_| Status::deadline_exceeded("the proof is too large to be drawn in time"))?
        .map_err(|fault| Status::invalid_argument(fault.to_string()))?;
    let width = if request.width == 0 { DEFAULT_WIDTH } else { request.width.min(MAX_WIDTH) };
    Ok(match request.format() {
        RenderFormat::Text | RenderFormat::Unspecified => proof::text(&derivation, width as usize),
        RenderFormat::Latex if request.fragment => proof::latex_fragment(&derivation),
        RenderFormat::Latex => proof::latex_document(&derivation),
        RenderFormat::Svg => proof::svg(&derivation),
    })
}
