"""The scripts in deploy/, with stand-ins for the programs that they start."""
import subprocess
import unittest

from harness import ROOT, CliTest


class Scripts(CliTest):
    def stand_in(self, name, script):
        (self.dir / name).write_text(f"#!/bin/bash\n{script}\n")
        (self.dir / name).chmod(0o755)

    def output_of(self, *command, **settings):
        env = {**self.env, "PATH": f"{self.dir}:{self.env['PATH']}", **settings}
        return subprocess.run(["bash", *command], env=env, text=True, capture_output=True,
                              check=True).stdout

    def test_slurm_gives_each_rank_its_cpus_and_srun_no_limit(self):
        self.stand_in("mpirun", 'echo "${@:4}" ${!SRUN_*} ${!SLURM_*}')
        job = {"SLURM_CPUS_PER_TASK": "4", "SRUN_CPUS_PER_TASK": "4",
               "SLURM_TRES_PER_TASK": "cpu=4"}
        for given, passed in (("--base 3x5", "--threads 4 --base 3x5"),
                              ("--threads 2 --all", "--threads 2 --all"),
                              ("--all --threads=2", "--all --threads=2")):
            self.assertEqual(self.output_of(ROOT / "deploy/slurm/search.sbatch", *given.split(),
                                            **job), f"search {passed}\n")

    def test_a_package_goes_by_the_name_that_apt_knows(self):
        self.stand_in("dpkg-query", '[[ $4 == libnauty* ]] || echo -n installed')
        self.stand_in("sudo", '"$@"')
        self.stand_in("apt-get", '[[ $1 != install ]] || echo "${@:5}"')
        for name in ("libnauty-dev", "libnauty2-dev"):
            self.stand_in("apt-cache", f'[[ $2 != {name} ]] || echo "Package: {name}"')
            said = self.output_of("-c", 'set -eu; source "$0"; install_packages build 2>&1',
                                  ROOT / "deploy/setup.sh")
            self.assertEqual(said.splitlines()[-1], name)


if __name__ == "__main__":
    unittest.main()
