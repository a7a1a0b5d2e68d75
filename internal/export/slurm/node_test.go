//go:build slurm && linux

package slurm

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// patience is how long anything may take before the test gives up. Nothing waits it out unless it has failed.
const patience = 3 * time.Minute

const configuration = `ClusterName=avid
SlurmctldHost={host}({address})
SlurmctldPort={control}
SlurmdPort={compute}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/munge
AuthInfo=socket={dir}/munge.socket
SlurmUser={user}
SlurmdUser={user}
StateSaveLocation={dir}/state
SlurmdSpoolDir={dir}/spool
SlurmctldPidFile={dir}/slurmctld.pid
SlurmdPidFile={dir}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
KillWait=1
MessageTimeout=60
ReturnToService=2
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerType=sched/builtin
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=node NodeHostname={host} NodeAddr={address} CPUs=2 RealMemory=2000
PartitionName=all Nodes=node Default=YES State=UP
`

// node is a Slurm cluster of one machine, with its own key, ports and folder.
type node struct {
	t   *testing.T
	dir string
	env []string // which points every command at this cluster and no other
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// startNode returns once the node takes jobs. It is torn down when the test ends.
func startNode(t *testing.T) *node {
	n := &node{t: t, dir: t.TempDir()}
	n.env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return slices.ContainsFunc([]string{"SLURM", "SBATCH", "SCANCEL", "SQUEUE", "SINFO"}, func(prefix string) bool { return strings.HasPrefix(entry, prefix) })
	})
	n.env = append(n.env, "SLURM_CONF="+n.path("slurm.conf"))
	host, address := loopback(t)
	ports := freePorts(address, 2)
	text := strings.NewReplacer("{host}", host, "{address}", address, "{control}", ports[0], "{compute}", ports[1],
		"{dir}", n.dir, "{user}", must(user.Current()).Username).Replace(configuration)
	must(0, os.WriteFile(n.path("slurm.conf"), []byte(text), 0o644))
	must(0, os.WriteFile(n.path("munge.key"), []byte(rand.Text()+rand.Text()), 0o600))
	must(0, os.Mkdir(n.path("state"), 0o755))
	must(0, os.Mkdir(n.path("spool"), 0o755))

	// Munge wants its socket where all can reach it, unless forced. Only this user has any need to.
	n.daemon("munged", "--foreground", "--force", "--socket="+n.path("munge.socket"), "--key-file="+n.path("munge.key"),
		"--pid-file="+n.path("munge.pid"), "--seed-file="+n.path("munge.seed"))
	n.await("munged to answer", func() bool { return n.command("munge", "--no-input", "--socket="+n.path("munge.socket")).Run() == nil })
	n.daemon("slurmctld", "-D")
	n.daemon("slurmd", "-D", "-N", "node")
	n.await("the node to be idle", func() bool { return n.prints("idle\n", "sinfo", "--noheader", "--format=%T") })
	t.Cleanup(func() { // a job's own daemon would outlive the node's
		_ = n.command("scancel", "--partition=all").Run() // there are jobs only after a failure
		n.drain()
	})
	return n
}

// loopback gives the machine's name and its address, which is where the daemons will listen.
func loopback(t *testing.T) (host, address string) {
	host, _, _ = strings.Cut(must(os.Hostname()), ".")
	found, err := net.DefaultResolver.LookupIP(t.Context(), "ip4", host)
	if err != nil || !found[0].IsLoopback() {
		t.Fatalf("the name %s gives %v (%v); give it a loopback address in /etc/hosts", host, found, err)
	}
	return host, found[0].String()
}

// freePorts looks below those that the system hands out, which any connection might take meanwhile.
func freePorts(address string, count int) (ports []string) {
	for port := 20_000 + os.Getpid()%10_000; len(ports) < count; port++ {
		if listener, err := net.Listen("tcp4", fmt.Sprint(address, ":", port)); err == nil {
			ports = append(ports, fmt.Sprint(port))
			must(0, listener.Close())
		}
	}
	return ports
}

func (n *node) path(name string) string { return filepath.Join(n.dir, name) }

func (n *node) command(program string, args ...string) *exec.Cmd {
	command := exec.Command(program, args...)
	command.Env, command.Dir = n.env, n.dir
	return command
}

func (n *node) prints(want, program string, args ...string) bool {
	out, err := n.command(program, args...).Output()
	return err == nil && string(out) == want
}

// daemon runs a program until the test ends, or its process does.
func (n *node) daemon(program string, args ...string) {
	log := must(os.Create(n.path(program + ".log")))
	command := n.command(filepath.Join("/usr/sbin", program), args...)
	command.Stdout, command.Stderr = log, log
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	if err := command.Start(); err != nil {
		n.t.Fatalf("%v; install Debian's slurmctld, slurmd, slurm-client and munge", err)
	}
	n.t.Cleanup(func() {
		// It may have ended already, and how it ends does not matter. Asked nicely, it waits for its helpers.
		kill := func() { _ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
		defer time.AfterFunc(patience/6, kill).Stop()
		_ = command.Process.Signal(syscall.SIGTERM)
		_ = command.Wait()
		must(0, log.Close())
		if n.t.Failed() {
			n.t.Logf("%s:\n%s", program, must(os.ReadFile(log.Name())))
		}
	})
}

func (n *node) await(what string, happened func() bool) {
	n.t.Helper()
	for start := time.Now(); !happened(); time.Sleep(200 * time.Millisecond) {
		if time.Since(start) > patience {
			n.t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// drain waits until every job has ended, and so has the daemon that ran it.
func (n *node) drain() {
	n.t.Helper()
	n.await("the jobs to end", func() bool {
		steps := must(filepath.Glob(n.path("spool/node_*"))) // each has a socket
		return steps == nil && n.prints("", "squeue", "--noheader")
	})
}
