"""Clients and workers that speak the protocol themselves."""
import subprocess

import grpc

from harness import ROOT, stubs, words

v1 = stubs()
CHANNEL = [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1)]
RELEASE = subprocess.check_output(words("--version", []), text=True).split()[-1]


def channel_to(address):
    return grpc.insecure_channel(address, CHANNEL)


def engine(name):
    text = (ROOT / "common" / "problem" / "stretch.h").read_text()
    return int(text.split(f"{name} = ")[1].split(";")[0].rstrip("U"))


class FakeWorker:
    def __init__(self, address, name):
        self.stub = v1.WorkStub(channel_to(address))
        self.request = v1.JoinRequest(name=name, threads=1, engine_version=engine("kEngineVersion"),
                                      engine_signature=engine("kEngineSignature"), release=RELEASE)
        self.id = self.stub.Join(self.request).worker

    def take(self):
        return self.stub.Exchange(v1.ExchangeRequest(worker=self.id, wants_unit=True)).lease

    def send(self, report):
        return self.stub.Exchange(v1.ExchangeRequest(worker=self.id, report=report)).rejection

    def say_exhausted(self, matrices=()):
        outcome = v1.ExhaustiveOutcome(tally=v1.Tally(nodes=1, solutions=len(matrices)))
        return self.send(v1.Report(lease=self.take().id, exhaustive=outcome, matrices=matrices))
