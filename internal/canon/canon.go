// Package canon gives an instance one compact encoding, which carries it to a
// worker and identifies its content. Records of different builds are paired by
// Hash, so the encoding of an existing instance must never change.
package canon

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"

	"github.com/schedbench/schedbench/internal/instfile"
	"github.com/schedbench/schedbench/problems"
)

// Hash identifies an instance's content.
type Hash [16]byte

// Sum hashes an encoded instance.
func Sum(encoded []byte) Hash {
	sum := sha256.Sum256(encoded)
	return Hash(sum[:len(Hash{})])
}

// Encode returns the instance and its units. Name, optimum and notes are left out.
func Encode(item instfile.Item) []byte {
	c := coder{data: make([]byte, 0, 64+8*item.Instance.Len())}
	c.item(&item)
	return c.data
}

// Decode reverses Encode.
func Decode(encoded []byte) (instfile.Item, error) {
	c := coder{data: encoded, reading: true}
	var item instfile.Item
	c.item(&item)
	if c.damaged || len(c.data) > 0 {
		return instfile.Item{}, errors.New("damaged instance encoding")
	}
	return item, nil
}

// item walks the fields in their fixed order, for writing and reading alike.
func (c *coder) item(item *instfile.Item) {
	var kind string
	if !c.reading {
		kind = string(item.Instance.Kind())
	}
	c.text(&kind)
	numbers(c, &item.TimeDecimals, &item.CostDecimals)
	switch problems.Kind(kind) {
	case problems.KindSetupCost:
		in := instance[problems.SetupCost](c, item)
		numbers(c, &in.Cost)
		list(c, &in.Families, func(_ int, name *string) { c.text(name) })
		list(c, &in.Jobs, func(i int, j *problems.SetupCostJob) {
			c.id(i, &j.ID)
			numbers(c, &j.Family)
			numbers(c, &j.Time, &j.Deadline)
		})
	case problems.KindFamilyTardy:
		in := instance[problems.FamilyTardy](c, item)
		list(c, &in.Families, func(_ int, f *problems.Family) {
			c.text(&f.ID)
			numbers(c, &f.Setup, &f.Due)
			c.optional(&f.MaxTardy)
		})
		list(c, &in.Jobs, func(i int, j *problems.FamilyTardyJob) {
			c.id(i, &j.ID)
			numbers(c, &j.Family)
			numbers(c, &j.Time, &j.Weight)
		})
	case problems.KindBatchDelivery:
		in := instance[problems.BatchDelivery](c, item)
		numbers(c, &in.Setup, &in.DeliveryCost, &in.DeliveryTime)
		list(c, &in.Jobs, func(i int, j *problems.BatchDeliveryJob) {
			c.id(i, &j.ID)
			numbers(c, &j.Time, &j.Weight, &j.Due)
		})
	case problems.KindLateItems:
		in := instance[problems.LateItems](c, item)
		list(c, &in.Jobs, func(i int, j *problems.LateItemsJob) {
			c.id(i, &j.ID)
			numbers(c, &j.Items, &j.Time, &j.Setup, &j.Due, &j.Weight)
		})
	case problems.KindBiasedTardiness:
		in := instance[problems.BiasedTardiness](c, item)
		numbers(c, &in.Due)
		list(c, &in.Jobs, func(i int, j *problems.BiasedTardinessJob) {
			c.id(i, &j.ID)
			numbers(c, &j.Time, &j.Weight, &j.Bias)
		})
	default:
		if !c.reading {
			panic(fmt.Sprintf("canon: no encoding for problem %s", kind))
		}
		c.damaged = true
	}
}

// coder appends to data, or consumes it. While writing it changes no field,
// because other goroutines may be reading the instance.
type coder struct {
	data    []byte
	reading bool
	damaged bool
}

func instance[T any, P interface {
	*T
	problems.Instance
}](c *coder, item *instfile.Item) P {
	if c.reading {
		item.Instance = P(new(T))
	}
	return item.Instance.(P)
}

func numbers[T int | int64](c *coder, fields ...*T) {
	for _, field := range fields {
		if !c.reading {
			c.data = binary.AppendUvarint(c.data, uint64(*field))
			continue
		}
		value, size := binary.Uvarint(c.data)
		if size <= 0 {
			c.damaged = true
			return
		}
		*field, c.data = T(value), c.data[size:]
	}
}

// length codes the length of something that takes at least a byte an element.
func (c *coder) length(n int) int {
	numbers(c, &n)
	if c.reading && (n < 0 || n > len(c.data)) {
		c.damaged = true
		return 0
	}
	return n
}

func list[T any](c *coder, field *[]T, element func(int, *T)) {
	if n := c.length(len(*field)); c.reading {
		*field = make([]T, n)
	}
	for i := range *field {
		element(i, &(*field)[i])
	}
}

func (c *coder) text(field *string) {
	if n := c.length(len(*field)); c.reading {
		*field, c.data = string(c.data[:n]), c.data[n:]
	} else {
		c.data = append(c.data, *field...)
	}
}

// id treats a job's id that is only the position from 1 as none, as the models do.
func (c *coder) id(index int, field *string) {
	var digits [20]byte
	if *field != "" && *field == string(strconv.AppendInt(digits[:0], int64(index+1), 10)) {
		field = new(string)
	}
	c.text(field)
}

func (c *coder) optional(field **int64) {
	present := 0
	if *field != nil {
		present = 1
	}
	if numbers(c, &present); present == 0 {
		return
	}
	if c.reading {
		*field = new(int64)
	}
	numbers(c, *field)
}
