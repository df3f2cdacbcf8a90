"""`refts verify` on all the bundled claims, from a cold start. Run on Linux or macOS."""

import json
import resource
import subprocess
import sys
import time
from collections import Counter

SECONDS = 30


def main() -> None:
    command = [sys.executable, "-m", "refts", "verify", "--json"]
    start = time.perf_counter()
    run = subprocess.run(command, capture_output=True, check=False)
    elapsed = time.perf_counter() - start
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    claims = json.loads(run.stdout)["claims"]
    counts = Counter(claim["status"] for claim in claims)
    print(f"{len(claims)} claims:", ", ".join(f"{n} {status}" for status, n in counts.items()))
    print(f"repaired: {sum(claim['repair'] is not None for claim in claims)}")
    print(f"failed: {[claim['id'] for claim in claims if not claim['passed']]}")
    met = elapsed < SECONDS and run.returncode == 0
    print(
        f"{elapsed:.1f} s, {usage.ru_utime + usage.ru_stime:.1f} s of CPU, "
        f"target {SECONDS} s on two cores: {'met' if met else 'MISSED'}"
    )


if __name__ == "__main__":
    main()
