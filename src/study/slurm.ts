// A sweep as a Slurm job array.
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join, resolve } from "node:path";
import { writeAtomically } from "../platform/disk.js";
import type { Sweep } from "./sweep.js";

/** The exit status of a run that SIGUSR2 stopped, and that saved a checkpoint: EX_TEMPFAIL of sysexits.h. */
export const TRY_AGAIN = 75;
/** MaxArraySize where a cluster does not set it. */
const USUAL_ARRAY_SIZE = 1001;
/** How long before its time limit a task is told to save. Slurm may tell it up to a minute earlier still. */
const NOTICE_SECONDS = 60;
const SCONTROL_MS = 20_000;

export interface SlurmOptions {
  /** The words that start Knudsen. */
  program: string[];
  checkpointSeconds: number;
  /** The most tasks that the array may have. */
  arraySize: number;
}

/** The most tasks that this machine's cluster takes in one array. */
export function clusterArraySize(): number {
  const { stdout } = spawnSync("scontrol", ["show", "config"], { encoding: "utf8", timeout: SCONTROL_MS });
  const limits = [...(stdout ?? "").matchAll(/\b(?:MaxArraySize|max_array_tasks) *= *(\d+)/gi)];
  return limits.length > 0 ? Math.min(...limits.map(([, size]) => Number(size))) : USUAL_ARRAY_SIZE;
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** Slurm signals the shell, which hears of it only while it is in `wait`, and must outlast the solver's saving. */
const TASK = `solver= signal=
pass_on() {
  signal=$1 interrupted=yes
  [ -z "$solver" ] || kill -s "$signal" "$solver" 2>/dev/null
}
trap 'pass_on TERM' TERM INT
trap '[ "$signal" = TERM ] || pass_on USR2' USR2

run_member() {
  solve "$member" >>"$log" 2>&1 &
  solver=$!
  [ -z "$signal" ] || pass_on "$signal"
  interrupted=yes
  while [ -n "$interrupted" ]; do
    interrupted=
    wait "$solver"
    waited=$?
    [ "$waited" = 127 ] && [ -n "$signal" ] || status=$waited
  done
  solver=
}

requeue() {
  echo "The time limit is near. Requeueing." >>"$log"
  # One task's SLURM_JOB_ID is also that of the whole array.
  scontrol requeue "$SLURM_ARRAY_JOB_ID"_"$SLURM_ARRAY_TASK_ID" >>"$log" 2>&1 && exit 0
  [ "$signal" = TERM ] && exit 0
  echo "Slurm did not requeue this task. Submit the script again to go on." >>"$log"
  exit 1
}

failed=0
for member in $(seq "$SLURM_ARRAY_TASK_ID" "$tasks" "$last"); do
  case " $left_out " in *" $member "*) continue ;; esac
  log=$folder/member-$member.log
  [ "$signal" = USR2 ] && requeue
  run_member
  [ "$signal" = TERM ] && exit 1
  [ "$status" = ${TRY_AGAIN} ] && requeue
  # A solver that has only just started dies of the signal, and loses nothing.
  [ "$status" -gt 128 ] && [ "$(kill -l "$status")" = USR2 ] && requeue
  [ "$status" = 0 ] || failed=$status
  # Without its checkpoint, a member would come back to the same step for ever.
  [ "$signal" = USR2 ] && [ "$status" != 0 ] && break
done
exit "$failed"
`;

/**
 * Writes a job array whose task N runs member N, and then every `tasks`-th after it. Slurm copies the script when it
 * is submitted, so tasks that are queued keep their members when the sweep is planned again.
 */
export function writeSlurmScript(
  { folder, members, listed }: Sweep,
  { program, checkpointSeconds, arraySize }: SlurmOptions,
): { path: string; tasks: number } {
  const tasks = Math.max(Math.min(members.length, arraySize), 1);
  const wanted = new Set(listed);
  const path = join(folder, "sweep.sbatch");
  const head = `#!/bin/sh
#SBATCH --job-name=knudsen
#SBATCH --array=0-${tasks - 1}
#SBATCH --requeue
#SBATCH --signal=B:USR2@${NOTICE_SECONDS}
#SBATCH --output=/dev/null
# Give the partition, time limit and cores on the command line: sbatch --time=60 --cpus-per-task=8 sweep.sbatch
folder=${shellWord(resolve(folder))}
tasks=${tasks} last=${members.length - 1} left_out='${[...members.keys()].filter((number) => !wanted.has(number)).join(" ")}'
solve() {
  exec ${program.map(shellWord).join(" ")} sweep --out "$folder" --member "$1" --skip-busy \\
    --checkpoint-seconds ${checkpointSeconds} --threads "\${SLURM_CPUS_PER_TASK:-1}"
}

`;
  writeAtomically(path, [head, TASK], { suffix: `.${randomUUID()}.partial` });
  return { path, tasks };
}
