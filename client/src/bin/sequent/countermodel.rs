//! The countermodel in an answer, for people.

use sequent_client::api::render_request::Subject;
use sequent_client::api::{Countermodel, InfiniteCountermodel, RenderFormat, RenderRequest};
use sequent_client::{Client, Error};

use crate::output::plain;

/// Whichever of the two is there, as a paragraph that starts with an empty line.
pub async fn describe(
    client: &Client,
    finite: &Option<Countermodel>,
    infinite: &Option<InfiniteCountermodel>,
) -> Result<String, Error> {
    let text = match (finite, infinite) {
        (Some(finite), _) => {
            let kind = if finite.smallest { "a smallest countermodel" } else { "a countermodel" };
            format!("\n{kind}, with {}", render(client, finite, RenderFormat::Text).await?)
        }
        (None, Some(infinite)) => format!("\ninfinite countermodel: {}\n", infinite.description),
        (None, None) => String::new(),
    };
    Ok(plain(&text).into())
}

pub async fn render(
    client: &Client,
    structure: &Countermodel,
    format: RenderFormat,
) -> Result<String, Error> {
    let subject = Some(Subject::Countermodel(structure.clone()));
    let request = RenderRequest { format: format.into(), subject, ..Default::default() };
    Ok(client.render(request).await?.content)
}
