package sweep

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/terminode-sim/terminode/internal/app/slurm"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/engine/results"
)

const (
	// programsDir holds, under slurmDir, the copies of the program that jobs run.
	programsDir = "bin"
	// defaultGrace is how long a job that sbatch did not confirm may take to appear: twice Slurm's usual MessageTimeout.
	defaultGrace = 20 * time.Second
	// maxVanished is how often in a row the runs of such a job are submitted.
	maxVanished = 3
)

// submission is a job array whose runs are not all settled. Its file lets a later command pick it up.
// It is saved before sbatch is called, so that no job goes unrecorded.
type submission struct {
	FormatVersion int `json:"format_version"`
	// Job is empty until its number is known. Until then the name of its Script, which no other job has, identifies it.
	Job     string   `json:"job"`
	Script  string   `json:"script,omitempty"`
	Cluster string   `json:"cluster,omitempty"`
	Options []string `json:"options,omitempty"`
	// Runs has the run of each array index, or "" once its task's failure has been reported.
	Runs []string `json:"runs"`

	// doubt is what sbatch said in place of a number, and doubted is when the job was first missed in the queue.
	doubt   error
	doubted time.Time
}

func (s *submission) file() string          { return cmp.Or(s.Job, s.Script) + ".json" }
func (s *submission) task(index int) string { return s.Job + "_" + strconv.Itoa(index) }

func (f folder) submissions() []*submission {
	var all []*submission
	for _, name := range f.names(slurmDir) {
		s := new(submission)
		if filepath.Ext(name) == ".json" && results.ReadJSON(f.path(slurmDir, name), s) == nil && s.file() == name {
			all = append(all, s)
		}
	}
	return all
}

// submit sends as many runs as Slurm will take. Sites limit how many jobs a user
// or a group may have queued, so what is refused waits for room.
func (c *cluster) submit(ctx context.Context) error {
	if len(c.unsent) > 0 && c.program == "" {
		c.arrayLimit = slurm.ArrayLimit(ctx)
		c.arraySize = c.arrayLimit
		if err := c.copyProgram(); err != nil {
			return err
		}
	}
	for len(c.unsent) > 0 && !c.inDoubt() && ctx.Err() == nil {
		size := min(c.arraySize, len(c.unsent))
		switch err := c.submitArray(ctx, size); {
		case err == nil:
			c.arraySize = min(2*c.arraySize, c.arrayLimit)
		case errors.Is(err, disk.ErrFull):
			return err
		case size > 1 && slurm.TooMany(err):
			c.arraySize = size / 2
		case len(c.sent) > 0 || slurm.NoRoom(ctx, slurm.Clusters(c.options.Slurm.Options), err):
			c.tellOnce("room", fmt.Sprintf("%s not submitted yet, waiting for room in the queue: %v", countRuns(len(c.unsent)), err))
			return nil
		default:
			return err
		}
	}
	return ctx.Err()
}

// submitArray offers Slurm the first so many unsent runs. Unless it refuses them, they count as sent.
func (c *cluster) submitArray(ctx context.Context, size int) error {
	options := c.options.Slurm.Options
	s := &submission{
		FormatVersion: results.FormatVersion, Script: c.unsent[0].id + "-" + rand.Text()[:8] + ".sh",
		Cluster: slurm.Clusters(options), Options: options,
	}
	for _, t := range c.unsent[:size] {
		s.Runs = append(s.Runs, t.id)
	}
	logDir := filepath.Join(c.dir, slurmDir)
	script := filepath.Join(logDir, s.Script)
	if err := save(script, []byte(slurm.Script([]string{c.program, TaskCommand, c.dir}, s.Runs))); err != nil {
		return err
	}
	if err := c.saveSubmission(s); err != nil {
		return err
	}
	job, cluster, err := slurm.Submit(options, "terminode-"+c.plan.Name, logDir, script, size)
	if err != nil && !slurm.TooMany(err) {
		job, _ = slurm.Find(context.WithoutCancel(ctx), s.Cluster, s.Script)
	}
	if job == "" && !errors.Is(err, slurm.ErrNoNumber) && !slurm.Unanswered(err) {
		os.Remove(script)
		os.Remove(c.folder.path(slurmDir, s.file()))
		return err
	}
	for _, t := range c.unsent[:size] {
		c.sent[t.id] = t
	}
	c.unsent, c.submissions = c.unsent[size:], append(c.submissions, s)
	if job == "" {
		s.doubt = err
		c.notify(fmt.Sprintf("%v; looking for the job in the queue", err))
		return nil
	}
	s.Cluster = cmp.Or(cluster, s.Cluster)
	return c.confirm(s, job)
}

func (c *cluster) saveSubmission(s *submission) error {
	return saveJSON(c.folder.path(slurmDir, s.file()), s)
}

func (c *cluster) confirm(s *submission, job string) error {
	unconfirmed := c.folder.path(slurmDir, s.file())
	s.Job, c.vanished = job, 0
	c.notify(fmt.Sprintf("submitted %s as Slurm job %s", countRuns(len(s.Runs)), job))
	if err := c.saveSubmission(s); err != nil {
		return err
	}
	return os.Remove(unconfirmed)
}

// find looks for the job of a submission that sbatch did not confirm.
func (c *cluster) find(ctx context.Context, s *submission) error {
	job, err := slurm.Find(ctx, s.Cluster, s.Script)
	if job != "" {
		return c.confirm(s, job)
	}
	if err == nil && s.doubted.IsZero() {
		s.doubted = time.Now()
	}
	return err
}

func (c *cluster) inDoubt() bool {
	return slices.ContainsFunc(c.submissions, func(s *submission) bool { return s.Job == "" })
}

// copyProgram puts the program in the sweep's folder. The original may be
// rebuilt while jobs wait, or lie where no compute node sees it, as under `go run`.
func (c *cluster) copyProgram() (err error) {
	original := c.options.Slurm.Program
	if original == "" {
		if original, err = runningProgram(); err != nil {
			return err
		}
	}
	digest, err := c.plan.identity.digest(original)
	if err != nil {
		return err
	}
	c.program = filepath.Join(c.dir, slurmDir, programsDir, strings.TrimPrefix(digest, digestPrefix)[:idLength], "terminode")
	if disk.Exists(c.program) {
		return nil
	}
	source, err := os.Open(original)
	if err != nil {
		return err
	}
	defer source.Close()
	if err := os.MkdirAll(filepath.Dir(c.program), 0o777); err != nil {
		return disk.Explain(c.program, err)
	}
	return disk.Write(c.program, func(file *os.File) error {
		_, err := io.Copy(file, source)
		return errors.Join(err, file.Chmod(0o755))
	})
}
