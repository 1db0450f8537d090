package schema

// Value is a number where a problem keeps it. The index is that of the job or
// family, and 0 for a value of the whole instance.
type Value struct {
	*Field
	// Unit and Default may differ from the field's: a weight can be a Cost or a Rate.
	Unit    Unit
	Default int64
	// Optional lets JSON leave the value out, and Signed lets it be negative.
	Optional, Signed bool
	// Later says that the problem was released without the value. At its default
	// it is in neither the hash nor the JSON that is written.
	Later bool
	// NoneLater says that the problem was released with the value, but not with None for it.
	NoneLater bool
	// Overrides says that a job's value, unless None, replaces that of its family.
	Overrides bool
	Get       func(in Instance, index int) int64
	Set       func(in Instance, index int, x int64)
}

// Bind ties a field to the number that at points to.
func Bind[I Instance, N int | int64](f *Field, at func(in I, index int) *N) Value {
	return Value{
		Field: f, Unit: f.Unit, Default: f.Default,
		Get: func(in Instance, i int) int64 { return int64(*at(in.(I), i)) },
		Set: func(in Instance, i int, x int64) { *at(in.(I), i) = N(x) },
	}
}

// BindLimit is Bind for a limit, which is nil where it is None.
func BindLimit[I Instance](f *Field, at func(in I, index int) **int64) Value {
	get := func(in Instance, i int) int64 {
		if limit := *at(in.(I), i); limit != nil {
			return *limit
		}
		return None
	}
	set := func(in Instance, i int, x int64) {
		var limit *int64
		if x != None {
			limit = new(x)
		}
		*at(in.(I), i) = limit
	}
	return Value{Field: f, Unit: f.Unit, Default: None, Optional: true, Get: get, Set: set}
}

// OrNone lets a released value be left out, which makes it None. Its Go type must
// stay, so the number is then 0, and the flag that unset points to is true.
func OrNone[I Instance](v Value, unset func(in I, index int) *bool) Value {
	number := v
	v.Optional = true
	v.NoneLater = true
	v.Default = None
	v.Get = func(in Instance, i int) int64 {
		if *unset(in.(I), i) {
			return None
		}
		return number.Get(in, i)
	}
	v.Set = func(in Instance, i int, x int64) {
		*unset(in.(I), i) = x == None
		if x == None {
			x = 0
		}
		number.Set(in, i, x)
	}
	return v
}

// OrDefault returns the value as one that may be left out.
func (v Value) OrDefault() Value {
	v.Optional = true
	return v
}

// Or returns the value as one that is x, and not the field's default, where it is left out.
func (v Value) Or(x int64) Value {
	v.Default = x
	return v.OrDefault()
}

// OrNegative returns the value as one that may be below 0.
func (v Value) OrNegative() Value {
	v.Signed = true
	return v
}

// PerTime returns the value as a cost for each unit of time.
func (v Value) PerTime() Value {
	v.Unit = Rate
	return v
}

// AddedLater returns the value as one that a released problem gains. Its default
// must be the zero of its Go field, which is what existing programs leave there.
func (v Value) AddedLater() Value {
	v.Later = true
	return v.OrDefault()
}

// OverFamily returns a job's limit as one that replaces its family's value of the field.
func (v Value) OverFamily() Value {
	v.Overrides = true
	return v.AddedLater()
}

// IsNew reports whether x is something that the released problem could not say.
func (v *Value) IsNew(x int64) bool {
	if v.Later {
		return x != v.Default
	}
	return v.NoneLater && x == None
}
