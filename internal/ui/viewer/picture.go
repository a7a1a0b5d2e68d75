package viewer

import "github.com/avid/avid/mapping"

// Picture gives the size that the mapping asks for, so that a window can be made before anything is drawn.
func (s *Source) Picture() mapping.Picture {
	e, _ := s.latest() // a mistake is the viewer's to show
	if e == nil {
		return mapping.Picture{}
	}
	defer e.release()
	return e.Mapping.Picture
}
