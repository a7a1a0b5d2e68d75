// Package sealed lets a public type carry a value for the module's other packages, without making that
// value's type part of the API. The public type embeds a Box under an unexported alias.
package sealed

// Box holds a value that only Open gives out.
type Box[T any] struct{ value T }

// Seal puts a value in a box.
func Seal[T any](value T) Box[T] { return Box[T]{value} }

func (b Box[T]) open() T { return b.value }

// Open gives the value in a box, or in whatever embeds one.
func Open[T any](box interface{ open() T }) T { return box.open() }

func (b *Box[T]) put(value T) { b.value = value }

// Put fills the box that something embeds.
func Put[T any](box interface{ put(T) }, value T) { box.put(value) }
