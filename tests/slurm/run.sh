#!/usr/bin/env bash
# `npm run test:slurm`: runs a sweep as a job array on a private, single-node Slurm on loopback, has a job of higher
# priority pre-empt it, and checks that it resumes to the bytes of a sweep that ran undisturbed.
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
  ((status == 0)) || tail -n 15 "$home"/*.log "$home"/sweep/*.log || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$home"
  exit "$status"
}
trap finish EXIT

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

sweep=(node dist/cli.js sweep couette-ar50-he50 --set "time={ end: 0.12, sampleFrom: 0.02 }" --seeds 1-3)
"${sweep[@]}" --out "$home/sweep" --slurm
sbatch "$home/sweep/sweep.sbatch"
await grep -q transient "$home/sweep/member-0.log"
sleep 1
sbatch --partition=high --cpus-per-task=2 --output=/dev/null --wrap "sleep 2"

is_empty() { [ -z "$(squeue --noheader)" ]; }
await is_empty
grep "Stopped by SIGTERM" "$home/sweep/member-0.log"
grep "Resuming at step" "$home/sweep/member-0.log"
[ "$(wc -l <"$home/sweep/sweep.csv")" = 4 ]

"${sweep[@]}" --out "$home/plain" --quiet
for member in "$home"/plain/seed-*; do
  for file in field.csv surface.csv history.csv; do cmp "$member/$file" "$home/sweep/$(basename "$member")/$file"; done
done
echo "1 passed, 0 failed"
