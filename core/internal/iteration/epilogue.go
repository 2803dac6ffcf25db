package iteration

import (
	"armijo/core/internal/checkpoint"
	"armijo/core/internal/probe"
	"armijo/core/internal/record"
	"armijo/core/internal/status"
	"armijo/core/message"
)

// epilogue is the state of the run while its Hessian is measured for the standard errors.
type epilogue struct {
	// verdict is how the minimization ended, and anchor where it would go on.
	verdict status.Outcome
	anchor  phase
	remarks *message.Template
}

// hasErrors says that an outcome is at a minimum, as far as the run can tell. At any other point errors would mislead.
func hasErrors(outcome status.Outcome) bool {
	return outcome.Code.Row().Success && outcome.Code != status.TargetReached || outcome.Code == status.NoProgress
}

// conclude returns the outcome of the whole, once the Hessian has been measured.
func (e *epilogue) conclude(c *probe.Curvature, errordef float64) status.Outcome {
	if !c.Known() {
		e.remarks, _ = c.Conclude(errordef)
	}
	return status.Outcome{Code: e.verdict.Code, Message: message.Join("; standard errors: ", e.verdict.Message, e.remarks)}
}

// excuse tells a user who asked for standard errors why a run has none.
func (e *epilogue) excuse(c *probe.Curvature, measuring bool) *message.Template {
	switch {
	case c == nil || c.Known():
		return nil
	case measuring:
		return message.New("the Hessian is unfinished, so its results are NaN; x is final, and the run had ended with: %v", e.verdict.Message)
	}
	return message.Text("the standard errors are NaN, since they hold only at a minimum")
}

func (e *epilogue) visit(v record.Visitor) {
	record.Enum(v, "epilogue.status", &e.verdict.Code)
	checkpoint.VisitMessage(v, "epilogue.message", &e.verdict.Message)
	record.Enum(v, "epilogue.phase", &e.anchor)
	checkpoint.VisitMessage(v, "epilogue.remarks", &e.remarks)
}

func (e *epilogue) visitProgress(v record.Visitor) {
	checkpoint.VisitVariables(v, "epilogue.message", &e.verdict.Message)
	checkpoint.VisitVariables(v, "epilogue.remarks", &e.remarks)
}

func (e *epilogue) coherent(c *probe.Curvature, measuring, outdated bool) bool {
	if c == nil {
		return !measuring
	}
	return c.Coherent(measuring && !outdated) && (!measuring || hasErrors(e.verdict) && (e.anchor == phaseTest || e.anchor == phaseRestart || e.anchor == phaseVerdict))
}
