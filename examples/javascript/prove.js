// Prints a proof of a sequent, or the size of a countermodel: node prove.js HOST:PORT SEQUENT.
// The same client works in a browser.

import { ConnectError, createClient } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-web";
import { Prover } from "./gen/sequent/v1/prover_pb.js";

/** @param {import("./gen/sequent/v1/calculus_pb.js").Proof} proof */
function show(proof, index = 0, depth = 0) {
  const step = proof.steps[index];
  console.log(`${"  ".repeat(depth)}${step.sequent}  by ${step.rule}`);
  for (const premise of step.premises) show(proof, premise, depth + 1);
}

const [address, text] = process.argv.slice(2);
const prover = createClient(Prover, createConnectTransport({ baseUrl: `http://${address}` }));
try {
  const answer = await prover.prove({ text });
  if (answer.proof) show(answer.proof);
  else if (answer.countermodel) console.log(`countermodel of size ${answer.countermodel.size}`);
  else console.log(["no proof", ...answer.notes].join("\n"));
} catch (error) {
  console.error(ConnectError.from(error).rawMessage);
  process.exitCode = 1;
}
