#!/bin/sh
# Runs the JMH benchmarks, and times the exported C of the same formula under gcc -O2.
# Usage: scripts/kernels.sh [PATTERN [JMH OPTIONS]]
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
(cd "$root" && mvn -B -q -Dmaven.test.skip=true -pl benchmarks -am package)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

python3 "$root/scripts/generate.py" fx SEQ_R 5 >fx.pm
"$root/fragmc" check fx.pm -p '"reliability": P=? [ F "success" ]' --out result.json >/dev/null
"$root/fragmc" export result.json --lang c --out fx.c
cat >main.c <<'END'
#include <stdio.h>
#include <time.h>
double fx_reliability(const double x[]);
int main(void) {
  enum { CALLS = 20000000 };
  double x[1000], sum = 0;
  for (int i = 0; i < 1000; i++) x[i] = 0.3;
  clock_t start = clock();
  for (int i = 0; i < CALLS; i++) sum += fx_reliability(x);
  printf("exported C: %.1f ns/op\n", 1e9 * (clock() - start) / CLOCKS_PER_SEC / CALLS);
  return sum > 0 ? 0 : 1;
}
END
gcc -O2 main.c fx.c -o timed
java -cp "$root/benchmarks/target/classes:$root/benchmarks/target/lib/*" org.openjdk.jmh.Main \
  -bm avgt -tu ns -f 1 -wi 3 -w 1 -i 5 -r 1 "$@"
./timed
