package server_test

import (
	"errors"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/ui/server"
	"github.com/avid/avid/internal/ui/viewer"
)

func init() {
	server.OpenSubject = func(path string) (*viewer.Subject, error) {
		figure, err := avid.Open(path)
		if err != nil {
			return nil, err
		}
		err = errors.Join(figure.Mapping.Map("t=T,x=PX,y=PY,v=R1"), figure.Mapping.Set("size=320x240"))
		return sealed.Open(figure)(), err
	}
}
