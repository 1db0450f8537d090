package canon

import "encoding/binary"

// coder appends to data, or consumes it. While writing it changes no field,
// because other goroutines may be reading the instance.
type coder struct {
	data    []byte
	reading bool
	damaged bool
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
		*field = T(value)
		c.data = c.data[size:]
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

func (c *coder) text(field *string) {
	n := c.length(len(*field))
	if !c.reading {
		c.data = append(c.data, *field...)
		return
	}
	*field = string(c.data[:n])
	c.data = c.data[n:]
}

// slice codes the length of a list, and then each element. An empty list reads as nil.
func slice[E any](c *coder, list *[]E, element func(*E)) {
	n := c.length(len(*list))
	if c.reading && n > 0 {
		*list = make([]E, n)
	}
	for i := range *list {
		element(&(*list)[i])
	}
}

func (c *coder) matrix(rows *[][]int64) {
	slice(c, rows, func(row *[]int64) {
		slice(c, row, func(x *int64) { numbers(c, x) })
	})
}
