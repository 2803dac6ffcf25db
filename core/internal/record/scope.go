package record

// Under returns a Visitor that puts a prefix and a dot before every name, so that a part need not know where it is used.
func Under(v Visitor, prefix string) Visitor { return scope{v, prefix + "."} }

type scope struct {
	v      Visitor
	prefix string
}

func (s scope) Float(name string, value *float64)     { s.v.Float(s.prefix+name, value) }
func (s scope) Int(name string, value *int)           { s.v.Int(s.prefix+name, value) }
func (s scope) Bool(name string, value *bool)         { s.v.Bool(s.prefix+name, value) }
func (s scope) Text(name string, value *string)       { s.v.Text(s.prefix+name, value) }
func (s scope) Floats(name string, values []float64)  { s.v.Floats(s.prefix+name, values) }
func (s scope) Singles(name string, values []float32) { s.v.Singles(s.prefix+name, values) }
