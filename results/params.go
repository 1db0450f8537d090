package results

import (
	"encoding/json"
	"fmt"
)

// Params maps a generator's parameters to their values as text. In JSON,
// numbers and booleans stand without quotes, so that pandas and R type them.
type Params map[string]string

// MarshalJSON implements json.Marshaler.
func (p Params) MarshalJSON() ([]byte, error) {
	raw := make(map[string]json.RawMessage, len(p))
	for name, value := range p {
		if isLiteral(value) {
			raw[name] = json.RawMessage(value)
			continue
		}
		quoted, err := json.Marshal(value)
		if err != nil {
			return nil, err
		}
		raw[name] = quoted
	}
	return json.Marshal(raw)
}

func isLiteral(s string) bool {
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	return s == "true" || s == "false" ||
		s != "" && (s[0] == '-' || isDigit(s[0])) && isDigit(s[len(s)-1]) && json.Valid([]byte(s))
}

// UnmarshalJSON implements json.Unmarshaler.
func (p *Params) UnmarshalJSON(data []byte) error {
	var raw map[string]json.RawMessage
	if err := json.Unmarshal(data, &raw); err != nil {
		return err
	}
	*p = make(Params, len(raw))
	for name, value := range raw {
		text := string(value)
		if !isLiteral(text) {
			if err := json.Unmarshal(value, &text); err != nil {
				return fmt.Errorf("parameter %q: %w", name, err)
			}
		}
		(*p)[name] = text
	}
	return nil
}
