"""Prints a proof of a sequent, or the size of a countermodel: prove.py HOST:PORT SEQUENT."""

import sys

import grpc
from sequent.v1.calculus_pb2 import Proof
from sequent.v1.prove_pb2 import ProveRequest
from sequent.v1.prover_pb2_grpc import ProverStub


def show(proof: Proof, index: int = 0, depth: int = 0) -> None:
    step = proof.steps[index]
    print(f"{'  ' * depth}{step.sequent}  by {step.rule}")
    for premise in step.premises:
        show(proof, premise, depth + 1)


def main(address: str, text: str) -> None:
    with grpc.insecure_channel(address) as channel:
        try:
            answer = ProverStub(channel).Prove(ProveRequest(text=text))
        except grpc.RpcError as error:
            sys.exit(error.details())
    if answer.HasField("proof"):
        show(answer.proof)
    elif answer.HasField("countermodel"):
        print(f"countermodel of size {answer.countermodel.size}")
    else:
        print("no proof", *answer.notes, sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
