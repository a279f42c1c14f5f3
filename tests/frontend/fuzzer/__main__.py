"""python -m fuzzer [PROGRAMS [FIRST_SEED]]: exits 1 after printing each program that qcc gets wrong or refuses."""

import gc
import sys
import time

from fuzzer import campaign

count, seed = (int(given) for given in [*sys.argv[1:], *["100000", "0"][len(sys.argv) - 1 :]])
done = failed = 0
gc.freeze()
gc.set_threshold(200_000)
while done < count:
    faults, tried = campaign.try_family(seed, min(count - done, campaign.FAMILY), whole_compiles=1)
    for fault in faults[:1]:
        print(f"seed {seed}, {len(faults)} of {tried}: {fault}\n", flush=True)
    done, failed, seed = done + tried, failed + len(faults), seed + 1
    if seed % 10 == 0 or done >= count:
        print(
            f"{done:,} programs, {failed:,} faults, {time.process_time():.0f} CPU seconds; next seed {seed}", flush=True
        )
sys.exit(failed > 0)
