// Package ui is the group that lets a user explore a display.
//
// All behaviour is in package viewer, which has no pixels or sockets of its own. A subject is some data as
// it was opened once, and a source opens it again when its files change. A plan is a display of the subject
// under one mapping. A viewer holds a plan and a display.State, takes events, and publishes updates: a
// picture, and the widgets to put around it. A front shows updates and sends events. There are two: server,
// with the page of package web, and desk, which draws its own widgets for package window.
//
// When the user drags the slider of a level, the front sends a Set event with that widget's ID. The viewer
// changes the level in its state and draws that: coarsely if the last such picture was slow, and finely once
// the hand rests. It publishes an update, and the front shows it. A range, a way, a scale and the theme are
// state too, so the display's graph spares them any reading. Only mapping an atom elsewhere makes a new plan.
package ui
