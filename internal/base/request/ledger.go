package request

import (
	"cmp"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
)

// Ledger has the requests of one view, and what has become of each. Clone it for each output.
type Ledger []line

// line is a request as it reaches one owner. That of PXY has a line for each axis.
type line struct {
	Request
	owner   Owner
	taken   bool
	refusal string
}

var axesOf = map[string][]string{"PXY": {"PX", "PY"}, "PXZ": {"PX", "PZ"}, "PYZ": {"PY", "PZ"}, "P3": {"PX", "PY", "PZ"}}

// Open enters what the user gave. The mapping as it was completed tells where that went: a setting that
// was given to an atom of the data has passed to its display atom by then.
func Open(given, completed []Request) (l Ledger) {
	find := func(o Owner, key string) int {
		return slices.IndexFunc(completed, func(r Request) bool { return r.Owner == o && r.Key == key })
	}
	for _, r := range given {
		owner := r.Owner
		if r.Section == Map && find(owner, r.Key) < 0 {
			to := find(owner, "to")
			if to < 0 || completed[to].Value == "none" {
				continue // whatever rewrote the entry has consumed it
			}
			owner = Owner{Display, completed[to].Value}
		}
		names := []string{owner.Name}
		if owner.Section == Display {
			whole, _, _ := strings.Cut(owner.Name, ".")
			names = []string{whole}
			if axes := axesOf[whole]; axes != nil {
				names = axes
			}
		}
		for _, name := range names {
			l = append(l, line{Request: r, owner: Owner{owner.Section, name}})
		}
	}
	return l
}

// Clone gives a ledger that can be marked without marking l.
func (l Ledger) Clone() Ledger { return slices.Clone(l) }

func (l Ledger) each(o Owner, keys []string, visit func(*line)) {
	for i := range l {
		if l[i].owner == o && (keys == nil || slices.Contains(keys, l[i].Key)) {
			visit(&l[i])
		}
	}
}

// Owners lists those of a section that have requests.
func (l Ledger) Owners(s Section) (owners []Owner) {
	for _, line := range l {
		if line.owner.Section == s && !slices.Contains(owners, line.owner) {
			owners = append(owners, line.owner)
		}
	}
	return owners
}

// Value gives what was asked for under a key, or "".
func (l Ledger) Value(o Owner, key string) (value string) {
	l.each(o, []string{key}, func(r *line) { value = r.Value })
	return value
}

// Take marks some keys of an owner as consumed or, without any, all of them. A refusal outweighs it.
func (l Ledger) Take(o Owner, keys ...string) {
	l.each(o, keys, func(r *line) { r.taken = true })
}

// TakeAllBut takes the keys of an owner, but for some.
func (l Ledger) TakeAllBut(o Owner, keys ...string) {
	l.each(o, nil, func(r *line) { r.taken = r.taken || !slices.Contains(keys, r.Key) })
}

// Follow marks some keys as they are marked in a clone.
func (l Ledger) Follow(clone Ledger, o Owner, keys ...string) {
	for i, r := range clone {
		if r.owner == o && slices.Contains(keys, r.Key) {
			l[i] = r
		}
	}
}

// Refuse says why some keys of an owner have no effect or, without any, all of them. The first reason stands.
func (l Ledger) Refuse(o Owner, why string, keys ...string) {
	l.each(o, keys, func(r *line) { r.refusal = cmp.Or(r.refusal, why) })
}

// Require takes some keys if a condition is met, and else refuses them.
func (l Ledger) Require(met bool, o Owner, why string, keys ...string) {
	if met {
		l.Take(o, keys...)
	} else {
		l.Refuse(o, why, keys...)
	}
}

// Notes reports the requests that were consumed in none of some ledgers, one note for each reason.
// Otherwise is the reason for those that were not refused either. Without it, they may yet be consumed.
func Notes(otherwise string, ledgers ...Ledger) (notes []string) {
	lines := slices.Concat(ledgers...)
	settled := map[Request]bool{}
	for _, r := range lines {
		settled[r.Request] = settled[r.Request] || (r.taken || otherwise == "") && r.refusal == ""
	}
	var reasons []string
	left := map[string][]string{}
	for _, r := range lines {
		if settled[r.Request] {
			continue
		}
		settled[r.Request] = true
		why := cmp.Or(r.refusal, otherwise)
		if left[why] == nil {
			reasons = append(reasons, why)
		}
		left[why] = append(left[why], r.String())
	}
	for _, why := range reasons {
		verb := " has no effect: "
		if len(left[why]) > 1 {
			verb = " have no effect: "
		}
		notes = append(notes, diag.List(left[why])+verb+why)
	}
	return notes
}
