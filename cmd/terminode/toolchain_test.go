//go:build toolchain && linux

package main

import (
	"bytes"
	"debug/elf"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
)

const module = "github.com/terminode-sim/terminode"

// shell runs a script in dir, and returns its standard output.
func shell(t *testing.T, dir, script string, env ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "bash", "-euo", "pipefail", "-c", script)
	var stderr bytes.Buffer
	command.Dir, command.Env, command.Stderr = dir, append(os.Environ(), env...), &stderr
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", script, err, out, &stderr)
	}
	return string(out)
}

func checkout(t *testing.T) string {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// codeBlocks returns each fenced block of a page as its language and its text.
func codeBlocks(t *testing.T, page string) (blocks [][2]string) {
	text, err := os.ReadFile(filepath.Join(checkout(t), "docs", page))
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		blocks = append(blocks, [2]string{block[1], block[2]})
	}
	return blocks
}

func TestTheTutorialWorksAsAnOutsideModule(t *testing.T) {
	parent := t.TempDir()
	shell(t, parent, `ln -s "$CHECKOUT" terminode && mkdir -p greedy/library`, "CHECKOUT="+checkout(t))
	dir, files := filepath.Join(parent, "greedy"), []string{"main.go", "main_test.go", "compare.yaml"}
	var output string
	for _, block := range codeBlocks(t, "tutorial.md") {
		if block[0] == "sh" {
			output += shell(t, dir, block[1])
		} else {
			write(t, filepath.Join(dir, files[0]), block[1])
			files = files[1:]
		}
	}
	write(t, filepath.Join(dir, "library", "main.go"), codeBlocks(t, "library.md")[0][1])
	output += shell(t, dir, "go run ./library && grep -o greedy compare/report.html")
	for _, want := range []string{`greedy routing`, `delivered +[1-9]`, `dead_end`, `(?m)^PASS$`, `[1-9]\d* of \d+ packets arrived`} {
		if !regexp.MustCompile(want).MatchString(output) {
			t.Errorf("%s is missing from\n%s", want, output)
		}
	}
}

func TestInstalledFromACloneItWorksAnywhere(t *testing.T) {
	dir := t.TempDir()
	shell(t, checkout(t), "go install ./cmd/terminode", "GOBIN="+dir)
	shell(t, dir, `
		./terminode run towns --set duration=30s --out towns
		./terminode report towns
		./terminode study small-world --quick --out study
		./terminode report study
		test -s towns/report.html -a -s study/report.html`)
}

func TestInstallFromAGitURL(t *testing.T) {
	dir := t.TempDir()
	// The repository is made afresh, so that this also works in a shallow clone and sees uncommitted work.
	shell(t, checkout(t), `
		git init -q --bare "$DIR/origin.git"
		export GIT_DIR=$DIR/origin.git GIT_WORK_TREE=$PWD
		git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm Test && git tag v0.0.1`, "DIR="+dir)
	// A module cache of its own keeps this made-up version out of the real one, which serves the dependencies.
	shell(t, checkout(t), "go mod download")
	proxies := "file://" + strings.TrimSpace(shell(t, dir, "go env GOMODCACHE")) + "/cache/download," + strings.TrimSpace(shell(t, dir, "go env GOPROXY"))
	version := shell(t, dir, "go install -trimpath -modcacherw "+module+"/cmd/terminode@latest && ./terminode --version",
		"GOBIN="+dir, "GOMODCACHE="+filepath.Join(dir, "modules"), "GOPROXY="+proxies, "GONOPROXY="+module, "GOSUMDB=off", "CGO_ENABLED=0",
		"GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url.file://"+dir+"/origin.git.insteadOf", "GIT_CONFIG_VALUE_0=https://"+module)
	if !strings.HasPrefix(version, "terminode version v0.0.1 ") {
		t.Errorf("the version is %q", version)
	}
}

func TestTheReleaseForAnotherProcessorGivesTheSameResults(t *testing.T) {
	arch, emulator := "arm64", "qemu-aarch64"
	if runtime.GOARCH == arch {
		arch, emulator = "amd64", "qemu-x86_64"
	}
	dir := t.TempDir()
	shell(t, dir, `"$CHECKOUT/.ci/release" . linux/`+arch+` && sha256sum -c SHA256SUMS && tar -xzf *.tar.gz --strip-components 1`,
		"CHECKOUT="+checkout(t), "VERSION=v9.9.9")
	binary, err := elf.Open(filepath.Join(dir, "terminode"))
	if err != nil {
		t.Fatal(err)
	}
	defer binary.Close()
	if binary.Section(".interp") != nil {
		t.Error("the binary is not static")
	}
	if version := shell(t, dir, emulator+" ./terminode --version"); !strings.Contains(version, "v9.9.9") || !strings.Contains(version, "linux/"+arch) {
		t.Errorf("the version is %q", version)
	}

	const towns = "towns --set nodes=300 --set duration=12s --set traffic.start=2s,4s --set traffic.flows=15 "
	cases := []string{
		"country --set nodes=1000 --set duration=8s --set location.error=50m",
		towns + "--set location.service=vhr --set traffic.jitter=true --set radio.interference_floor=-98dBm",
		towns + "--set routing.terminode.discovery=friends --set routing.terminode.max_paths=2 --set routing.terminode.beans.enabled=true",
		towns + "--set routing.terminode.discovery=directional --set routing.terminode.forwarding=angle --set routing.terminode.anchor_test=hull",
		"psf --set duration=20s --set radio.range=200m --set routing.protocol=lpar-psf --set routing.lpar-psf.psf.ring=directional",
	}
	for _, protocol := range builtin.Protocols() {
		cases = append(cases, "lgf-50 --set duration=20s --set traffic.start=2s,8s --set routing.protocol="+protocol.Name())
	}
	for _, args := range cases {
		var summaries [2]terminode.Summary
		for i, program := range []string{"terminode", emulator + " ./terminode"} {
			out := shell(t, dir, fmt.Sprintf("%s run %s --workers 1 --json --force --out run%d", program, args, i))
			if err := json.Unmarshal([]byte(out), &summaries[i]); err != nil {
				t.Fatal(err)
			}
		}
		if here, there := summaries[0], summaries[1]; here.Frames == 0 || here.Fingerprint != there.Fingerprint {
			t.Errorf("%s: %d frames and %s here, %d and %s on %s", args, here.Frames, here.Fingerprint, there.Frames, there.Fingerprint, arch)
			continue
		}
		shell(t, dir, `for table in run0/*.parquet; do cmp "$table" "run1/${table#*/}"; done # `+args)
	}
}

// A fused product rounds once where amd64 rounds twice. The runs above find one only if it tips a decision.
func TestTheModelHasNoFusedArithmeticOnArm64(t *testing.T) {
	code := shell(t, checkout(t), `
		GOARCH=arm64 CGO_ENABLED=0 go list -trimpath -export -f '{{.Export}}' ./kernel ./spatial ./phy ./mac ./mobility/... ./protocols/... \
			./internal/engine/{sim,ledger,traffic} ./internal/model/... ./internal/base/{torus,portable} | xargs -n 1 go tool objdump | grep -E '\sF(N?M(ADD|SUB)|MUL)[DS] '`)
	if !strings.Contains(code, "FMULD") {
		t.Fatal("the disassembly shows no product at all")
	}
	for _, fused := range regexp.MustCompile(`(\S+\.go:\d+).*\sFN?M(?:ADD|SUB)`).FindAllStringSubmatch(code, -1) {
		t.Errorf("%s: put float64(...) around the product, or the division by a constant", fused[1])
	}
}
