#!/usr/bin/env bash
# Runs a Slurm cluster of two nodes on loopback, wholly inside FOLDER, until standard input closes.
# Prints "ready" when jobs can be submitted with SLURM_CONF=FOLDER/slurm.conf. Needs root,
# and a host name that stands for loopback; without that it prints "refused" and the reason.
# Before each job, a node runs FOLDER/prolog, and puts what that exports into the job's environment.
#
#     cluster.sh FOLDER CONTROLLER_PORT NODE1_PORT NODE2_PORT
set -euo pipefail
folder=$1
export SLURM_CONF=$folder/slurm.conf PATH=$PATH:/usr/sbin
daemons=()

# Slurm listens either on every interface or at the address of the host's name.
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }') || true
if [[ $address != 127.* ]]; then
    echo "refused: Slurm would listen beyond loopback, as $(hostname) is ${address:-unknown}"
    exit
fi

stop() {
    if [[ -n ${is_ready-} ]]; then
        scancel --partition=test || true
        for _ in {1..100}; do
            [[ -n $(squeue --noheader) ]] || break
            sleep 0.1
        done
    fi
    kill "${daemons[@]}" || true
    wait
}
trap stop EXIT

start() {
    "$@" >>"$folder/daemons.log" 2>&1 </dev/null &
    daemons+=($!)
}

# await COMMAND...: gives it 30 seconds to succeed.
await() {
    until "$@"; do
        if ((SECONDS > 30)); then
            cat "$folder/daemons.log" >&2
            exit 1
        fi
        sleep 0.1
    done
}

nodes_are_idle() {
    [[ $(sinfo --noheader --format='%t %D') == 'idle 2' ]]
}

mkdir -p "$folder"/{state,node1,node2}
printf '#!/bin/sh\n' >"$folder/prolog"
chmod +x "$folder/prolog"
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$(hostname -s)($address)
SlurmctldPort=$2
SlurmUser=root
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/munge
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/%n
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/%n.pid
TaskProlog=$folder/prolog
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
ReturnToService=2
NodeName=node1 NodeHostname=node1 NodeAddr=$address Port=$3 CPUs=1
NodeName=node2 NodeHostname=node2 NodeAddr=$address Port=$4 CPUs=1
PartitionName=test Nodes=ALL Default=YES State=UP
END

(umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")
start munged --foreground --force --key-file="$folder/munge.key" --socket="$folder/munge.socket" \
    --pid-file="$folder/munge.pid" --seed-file="$folder/munge.seed"
await test -S "$folder/munge.socket"
start slurmctld -D -i
start slurmd -D -N node1
start slurmd -D -N node2
await nodes_are_idle
is_ready=yes
echo ready
cat >/dev/null
