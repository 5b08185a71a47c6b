//! Prints a proof of a sequent, or the size of a countermodel: `prove HOST:PORT SEQUENT`.

use sequent_client::Client;
use sequent_client::api::{Proof, ProveRequest};

fn show(proof: &Proof, index: u32, depth: usize) {
    let step = &proof.steps[index as usize];
    println!("{}{}  by {}", "  ".repeat(depth), step.sequent, step.rule);
    for &premise in &step.premises {
        show(proof, premise, depth + 1);
    }
}

#[tokio::main]
async fn main() -> anyhow::Result<()> {
    let mut arguments = std::env::args().skip(1);
    let (Some(address), Some(text)) = (arguments.next(), arguments.next()) else {
        anyhow::bail!("usage: prove HOST:PORT SEQUENT");
    };
    let client = Client::connect(&address).await?;
    let answer = client.prove(ProveRequest { text, ..Default::default() }).await?;
    match (answer.proof, answer.countermodel) {
        (Some(proof), _) => show(&proof, 0, 0),
        (None, Some(countermodel)) => println!("countermodel of size {}", countermodel.size),
        (None, None) => println!("no proof\n{}", answer.notes.join("\n")),
    }
    Ok(())
}
