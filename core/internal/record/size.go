package record

// Size returns the bytes that a Writer would write for some fields and a checksum.
func Size(fields func(Visitor)) int {
	bytes := counter(checksumSize)
	fields(&bytes)
	return int(bytes)
}

type counter int

func (c *counter) add(name string, bytes int) { *c += counter(headerSize + len(name) + bytes) }

func (c *counter) Float(name string, _ *float64)         { c.add(name, 8) }
func (c *counter) Int(name string, _ *int)               { c.add(name, 8) }
func (c *counter) Bool(name string, _ *bool)             { c.add(name, 8) }
func (c *counter) Text(name string, value *string)       { c.add(name, min(len(*value), longestText)) }
func (c *counter) Floats(name string, values []float64)  { c.add(name, 8*len(values)) }
func (c *counter) Singles(name string, values []float32) { c.add(name, 4*len(values)) }
