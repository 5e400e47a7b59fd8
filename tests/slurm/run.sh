#!/usr/bin/env bash
# `npm run test:slurm`: runs sweeps as job arrays on a private, single-node Slurm on loopback. They are pre-empted,
# larger than MaxArraySize, grown while queued, and longer than their time limit. It takes about five minutes.
# It needs root on Debian, and installs Slurm if that is missing.
set -euo pipefail
cd "$(dirname "$0")/../.."

if ! command -v slurmctld >/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurmctld slurmd slurm-client munge >/dev/null
fi

home=$(mktemp -d)
chmod 755 "$home"
daemons=()
finish() {
  status=$?
  ((status == 0)) || tail -n 15 "$home"/*.log "$home"/*/*.log || true
  # Jobs would outlive the daemons.
  scancel --user=root 2>/dev/null && await is_empty || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$home"
  exit "$status"
}
export SLURM_CONF=$home/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=knudsen
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket=$home/munge.socket,cred_expire=5
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MaxArraySize=4
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
SchedulerParameters=sched_interval=2,batch_sched_delay=0
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=low Nodes=node Default=YES PriorityTier=1
PartitionName=high Nodes=node PriorityTier=2
CONF

# Waits up to five minutes for a command to succeed.
await() {
  for _ in $(seq 600); do
    "$@" 2>/dev/null && return
    sleep 0.5
  done
  echo "Gave up waiting for: $*" >&2
  return 1
}

is_empty() { [ -z "$(squeue --noheader)" ]; }
trap finish EXIT

mkdir "$home/state" "$home/spool"
(umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
munged --foreground --force --key-file="$home/munge.key" --socket="$home/munge.socket" \
  --pid-file="$home/munge.pid" --seed-file="$home/munge.seed" >"$home/munge.log" 2>&1 &
daemons+=($!)
await test -S "$home/munge.socket"
slurmctld -D >"$home/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N node >"$home/slurmd.log" 2>&1 &
daemons+=($!)
is_idle() { sinfo --noheader --format=%t | grep -qx idle; }
await is_idle

knudsen=(node dist/cli.js)
rows_in() { [ "$(wc -l <"$home/$1/sweep.csv")" = $(($2 + 1)) ]; }
same_results() {
  for member in "$home/$1"/*seed-*; do
    for file in field.csv surface.csv history.csv; do cmp "$member/$file" "$home/$2/$(basename "$member")/$file"; done
  done
}

echo "A task that is pre-empted resumes to the bytes of a sweep that ran undisturbed."
sweep=("${knudsen[@]}" sweep couette-ar50-he50 --set "time={ end: 0.12, sampleFrom: 0.02 }" --seeds 1-3)
"${sweep[@]}" --out "$home/sweep" --slurm
sbatch "$home/sweep/sweep.sbatch"
await grep -q transient "$home/sweep/member-0.log"
sleep 1
sbatch --partition=high --cpus-per-task=2 --output=/dev/null --wrap "sleep 2"
await is_empty
grep "Stopped by SIGTERM" "$home/sweep/member-0.log"
grep "Resuming at step" "$home/sweep/member-0.log"
rows_in sweep 3
"${sweep[@]}" --out "$home/plain" --quiet --threads 1
same_results plain sweep

echo "A sweep with more members than MaxArraySize runs whole."
tiny=("${knudsen[@]}" sweep reservoir-ar-he --set solver.particles=200 --set "time={ end: 1e-8 }" --slurm)
"${tiny[@]}" --out "$home/large" --seeds 1-10
(sbatch --array=0-9 "$home/large/sweep.sbatch" 2>&1 || true) | grep "Invalid job array specification"
sbatch "$home/large/sweep.sbatch"
await is_empty
rows_in large 10

echo "Tasks that are queued keep their members when the sweep grows."
growing=("${tiny[@]}" --out "$home/grown" --vary initial.0.temperature=9000,8000)
"${growing[@]}" --seeds 1
queued=$(sbatch --parsable --hold "$home/grown/sweep.sbatch")
"${growing[@]}" --seeds 1-3
scontrol release "$queued"
await is_empty
grep "^temperature-9000_seed-1_.*: running" "$home/grown/member-0.log"
grep "^temperature-8000_seed-1_.*: running" "$home/grown/member-1.log"
rows_in grown 2
sbatch "$home/grown/sweep.sbatch"
await is_empty
grep "^temperature-8000_seed-1_.*: already done" "$home/grown/member-1.log"
rows_in grown 6

echo "A task that reaches its time limit requeues itself until it is done, and leaves the other tasks alone."
# About 90 s of work, at the speed of the runs above, against a limit of one minute. Member 0 is over at once.
end=$(node -p "(0.12 * 90 / require(process.argv[1]).loopSeconds).toFixed(2)" "$home"/plain/seed-1_*/summary.json)
long=("${knudsen[@]}" sweep couette-ar50-he50 --set time.sampleFrom=0.001 --seeds 1 --vary "time.end=0.002,$end")
"${long[@]}" --out "$home/limited" --slurm
sbatch --time=1 "$home/limited/sweep.sbatch"
"${long[@]}" --out "$home/unlimited" --quiet --threads 1
await is_empty
grep "Stopped by SIGUSR2" "$home/limited/member-1.log"
[ "$(grep -c "Resuming at step" "$home/limited/member-1.log")" -ge 2 ]
[ "$(grep -c "already done" "$home/limited/member-0.log")" = 0 ]
rows_in limited 2
same_results unlimited limited

[ -z "$(find "$home" -name 'knudsen.lock*')" ]
echo "4 passed, 0 failed"
