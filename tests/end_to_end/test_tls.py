"""An unfit certificate is named as such, by the coordinator and by its workers."""
import datetime
import subprocess
import unittest

from harness import ROOT, CliTest

AUTHORITY = """[ca]
default_ca = own
[own]
database = index
new_certs_dir = .
rand_serial = yes
unique_subject = no
default_md = sha256
policy = any
[any]
commonName = supplied
"""


class Tls(CliTest):
    def setUp(self):
        super().setUp()
        self.call(ROOT / "deploy" / "make-secrets", "ours", "head.example", "127.0.0.1")
        self.key = "ours/coordinator/key.pem"
        self.own = f"--tls-cert ours/coordinator/cert.pem --tls-key {self.key}"

    def call(self, *command):
        subprocess.run(command, cwd=self.dir, check=True, capture_output=True)

    def make_dated(self, name, *seconds):
        """A certificate for our key, valid between these two times from now."""
        now = datetime.datetime.now(datetime.timezone.utc)
        start, end = (f"{now + datetime.timedelta(seconds=s):%Y%m%d%H%M%S}Z" for s in seconds)
        (self.dir / "ca.cnf").write_text(AUTHORITY)
        (self.dir / "index").touch()
        self.call(*f"openssl req -new -key {self.key} -subj /CN=localhost -out request".split())
        self.call(*f"openssl ca -batch -config ca.cnf -selfsign -keyfile {self.key} -in request "
                  f"-startdate {start} -enddate {end} -out {name}".split())

    def test_the_made_secrets_run_a_cluster_and_are_kept(self):
        coordinator, address = self.serve(f"{self.own} --tokens ours/coordinator/tokens",
                                          stderr=subprocess.PIPE)
        self.call(ROOT / "deploy" / "make-secrets", "ours", "elsewhere")
        self.start(f"worker --server {address} --threads 1 --tls-ca ours/worker/cert.pem "
                   "--token-file ours/worker/work-token")
        client = f"search --base 3x4 --girth 8 --server {address} --tls-ca ours/client/cert.pem"
        self.assertEqual(self.json_of(f"{client} --token-file ours/client/submit-token")["lift"], 9)
        self.assert_refused("`submit`", f"{client} --token-file ours/client/read-token", status=3)
        coordinator.terminate()
        expiry = datetime.datetime.now(datetime.timezone.utc) + datetime.timedelta(days=3650)
        self.assertIn(f"names head.example, 127.0.0.1, and expires on {expiry.year}",
                      coordinator.stderr.read())

    def test_serve_refuses_an_unfit_certificate(self):
        self.make_dated("old", -200, -100)
        self.make_dated("early", 9000, 9900)
        self.call(*f"openssl req -x509 -key {self.key} -subj /CN=a -out client "
                  "-addext extendedKeyUsage=clientAuth".split())
        self.call(*f"openssl req -x509 -key {self.key} -subj /O=a -out nameless".split())
        self.call(*f"openssl pkey -in {self.key} -aes128 -passout pass:word -out locked".split())
        self.call(ROOT / "deploy" / "make-secrets", "other", "localhost")
        for cause, certificate, key in (
                ("expired on", "old", self.key), ("not valid until", "early", self.key),
                ("does not allow a server", "client", self.key),
                ("names no host", "nameless", self.key), ("no certificate", self.key, self.key),
                ("no certificate", "/dev/null", self.key),
                ("passphrase", "ours/worker/cert.pem", "locked"),
                ("is not the key", "other/worker/cert.pem", self.key)):
            self.assert_refused(cause, "serve --listen 127.0.0.1:0 "
                                f"--tls-cert {certificate} --tls-key {key}")
        self.assert_refused("old: the certificate expired on",
                            "worker --server 127.0.0.1:1 --tls-ca old")

    def test_serve_logs_when_its_certificate_expires(self):
        self.make_dated("short", -100, 4)
        coordinator, _ = self.serve(f"--tls-cert short --tls-key {self.key}",
                                    stderr=subprocess.PIPE)
        self.assertTrue(any("the certificate expired on" in line for line in coordinator.stderr))

    def test_a_worker_says_why_tls_fails_and_ends(self):
        self.call(ROOT / "deploy" / "make-secrets", "other", "127.0.0.1")
        guarded = self.serve(self.own)[1]
        misnamed = self.serve("--store s --tls-cert ours/worker/cert.pem --tls-key " + self.key,
                              "127.0.0.2:0")[1]
        for cause, address, trusted in (("is not signed by", guarded, "other"),
                                        ("does not name", misnamed, "ours"),
                                        ("does not speak TLS", self.serve("--store t")[1], "ours")):
            self.assert_refused(cause, f"worker --threads 1 --server {address} "
                                f"--tls-ca {trusted}/worker/cert.pem", status=3)


if __name__ == "__main__":
    unittest.main()
