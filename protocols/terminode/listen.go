package terminode

import "github.com/terminode-sim/terminode/internal/model/hello"

// Listen lets HELLOs wait in an inbox. That holds only while Receive does nothing with one but put it in the table.
func (t *terminode) Listen(inbox *hello.Inbox) { t.table.Listen(inbox) }
