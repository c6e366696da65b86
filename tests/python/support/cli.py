import os
import subprocess
import sys
from pathlib import Path

BIN = Path(sys.executable).parent


def call(program, *arguments, cwd=None, env=None, **options):
    """Run one of this environment's programs as a user would."""
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith("VAXLINK_")
    }
    environment = inherited | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"} | (env or {})
    return subprocess.run(
        [str(program), *map(str, arguments)],
        cwd=cwd,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
        **options,
    )


def succeed(program, *arguments, **options):
    done = call(program, *arguments, **options)
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr[-6000:]
    return done.stdout + done.stderr


def run_ok(*arguments, **options):
    return succeed("vaxlink", *arguments, **options)
