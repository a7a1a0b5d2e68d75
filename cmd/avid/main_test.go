package main

import (
	"archive/zip"
	"image"
	"image/gif"
	_ "image/png"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"avid": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": status, "picture": picture, "replace": replace, "fixtures": fixtures},
		Condition: func(name string) (bool, error) {
			return name == "data" && os.Getenv("AVID_DATA") != "", nil
		},
		Setup: func(env *testscript.Env) error {
			env.Setenv("DATA", os.Getenv("AVID_DATA"))
			return nil
		},
	})
}

// fixtures unpacks the readers' synthetic files into the script's folder.
func fixtures(ts *testscript.TestScript, _ bool, _ []string) {
	archive, err := zip.OpenReader("../../internal/read/testdata/scans.zip")
	ts.Check(err)
	ts.Check(os.CopyFS(ts.MkAbs("."), archive))
	ts.Check(archive.Close())
}

// status N ARGS... runs avid, and wants it to exit with N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := "0"
	if err := ts.Exec("avid", args[1:]...); err != nil {
		exit, ok := err.(interface{ ExitCode() int }) //nolint:errorlint // Exec does not wrap
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = strconv.Itoa(exit.ExitCode())
	}
	if got != args[0] {
		ts.Fatalf("exit status %s, want %s", got, args[0])
	}
}

// replace FILE OLD NEW changes the first OLD in a file.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(ts.ReadFile(args[0]), args[1], args[2], 1)), 0o600))
}

// picture FILE WxH [FRAMES] wants a picture of that size, with something drawn in its middle.
func picture(ts *testscript.TestScript, _ bool, args []string) {
	file, err := os.Open(ts.MkAbs(args[0]))
	ts.Check(err)
	defer func() { ts.Check(file.Close()) }()
	var first image.Image
	if len(args) > 2 {
		animation, err := gif.DecodeAll(file)
		ts.Check(err)
		first = animation.Image[0]
		if strconv.Itoa(len(animation.Image)) != args[2] {
			ts.Fatalf("%d frames, want %s", len(animation.Image), args[2])
		}
	} else {
		first, _, err = image.Decode(file)
		ts.Check(err)
	}
	size := first.Bounds().Size()
	if got := strconv.Itoa(size.X) + "x" + strconv.Itoa(size.Y); got != args[1] {
		ts.Fatalf("the size is %s, want %s", got, args[1])
	}
	for y := size.Y / 4; y < size.Y*3/4; y++ {
		for x := size.X / 4; x < size.X*3/4; x++ {
			if r, _, b, _ := first.At(x, y).RGBA(); max(r, b)-min(r, b) > 0x2000 {
				return
			}
		}
	}
	ts.Fatalf("there is no colour in the middle of the picture")
}
