"""What a program written for torch.optim.LBFGS may count on, and how it hears of a difference."""

import copy
from pathlib import Path

import numpy as np
import pytest
import torch
from test_optimizer import Fit, minimize

from armijo.torch import Armijo

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")


def zeros(dtype=torch.float64):
    return torch.zeros(3, dtype=dtype, requires_grad=True)


def test_it_is_an_lbfgs():
    assert isinstance(Fit().optimizer, torch.optim.LBFGS)


@pytest.mark.parametrize("dtype", [torch.float32, torch.bfloat16])
def test_a_loss_in_bfloat16(dtype):
    w = zeros(dtype)
    minimize([w], lambda: (w - torch.arange(3)).square().sum().bfloat16())
    assert w.tolist() == pytest.approx([0, 1, 2], abs=0.02)


def test_a_closure_may_rebind_the_data_of_a_parameter():
    fit, plain = Fit(), Fit()

    def rebinding():
        for parameter in fit.model.parameters():
            parameter.data = parameter.data.clone()
        return fit.closure()

    fit.optimizer.step(rebinding)
    assert fit.steps(0) == plain.steps(1)


def test_max_iter_0_only_evaluates():
    fit = Fit(max_iter=0)
    before = fit.steps(0)
    assert fit.optimizer.step(fit.closure) == fit.loss()
    assert (fit.steps(0), fit.calls) == (before, 1)
    fit.optimizer.param_groups[0].update(max_iter=20, max_eval=25)
    after = fit.steps(1)
    assert after == Fit().steps(1)
    fit.optimizer.param_groups[0]["max_iter"] = 0
    assert fit.steps(1) == after


@pytest.mark.parametrize("parameters", [[torch.ones(2)], [{"params": []}]])
def test_with_nothing_to_train_a_step_returns_the_loss(parameters):
    optimizer = Armijo(parameters)
    assert optimizer.step(lambda: 7.0) == 7
    assert optimizer.result is None


def test_a_missing_backward_is_a_warning():
    w = zeros()
    with pytest.warns(RuntimeWarning, match=r"loss\.backward\(\)"):
        assert Armijo([w]).step(lambda: w.sum() + 7) == 7


def test_maximize():
    w = zeros()
    optimizer = minimize([w], lambda: 5 - (w - 2).cosh().sum(), maximize=True)
    assert w.tolist() == pytest.approx([2] * 3, abs=1e-4)
    assert optimizer.result.fun == pytest.approx(-2)


@pytest.mark.parametrize("offset", [0, 1e6, -1e6])
@pytest.mark.parametrize("at_start", [True, False])
def test_tolerance_change_is_absolute(offset, at_start):
    """The loss has its size from the start, or gains it on the way."""
    w = torch.zeros(30, dtype=torch.float64, requires_grad=True)

    def excess():
        return (torch.logspace(0, 5, 30) * (w.cumsum(0) - 1) ** 2).sum()

    least = offset if at_start else offset / 1e6 * excess().item()
    optimizer = minimize([w], lambda: excess() + least, 1, max_iter=9999, tolerance_change=1e-3)
    assert optimizer.result.status_name == "small_change"
    assert excess() < 1e-2


@pytest.mark.parametrize(
    "change",
    [
        {"history_size": 2},
        {"options": {"method": "hz"}},
        {"options": {"upper": np.full(33, 9.0), "maxiter": 3}},
        {"options": {"preconditioner": lambda v: v / 2}},
    ],
)
def test_a_changed_setting_starts_a_run_under_it(change):
    fit = Fit()
    fit.steps(1)
    fresh = copy.deepcopy(fit)
    fresh.optimizer = Armijo([{"params": fresh.model.parameters(), **change}])
    fit.optimizer.param_groups[0].update(change)
    assert fit.steps(2) == fresh.steps(2)


def test_a_bound_that_is_changed_in_place_is_seen():
    w, upper = zeros(), torch.ones(3)
    optimizer = minimize([w], lambda: (w - 3).square().sum(), upper=upper)

    def closure():
        optimizer.zero_grad()
        (loss := (w - 3).square().sum()).backward()
        return loss

    upper[0] = 2
    optimizer.step(closure)
    assert w.tolist() == [2, 1, 1]


def test_a_new_preconditioner_function_is_used():
    fit, calls = Fit(preconditioner=lambda v: v), []
    fit.steps(1)
    fit.optimizer.param_groups[0]["options"]["preconditioner"] = lambda v: calls.append(v) or v
    fit.steps(1)
    assert calls


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"lr": 0.1}, "lr has no effect"),
        ({"lr": torch.tensor(0.1)}, "lr has no effect"),
        ({"history_size": 1001}, "at most 1000"),
        ({"history_size": 5, "options": {"memory": 7}}, "memory has no effect"),
        ({"tolerance_grad": 1e-3, "options": {"gtol": 1e-4}}, "tolerance_grad has no effect"),
        ({"tolerance_change": 1e-3, "options": {"FTOL": 1e-4}}, "tolerance_change has no effect"),
        ({"upper": 1}, r"upper has no effect.*\['options'\]"),
    ],
)
def test_a_setting_without_effect_is_a_warning(settings, words):
    with pytest.warns(UserWarning, match=words):
        Armijo([{"params": [zeros()], **settings}])
    fit = Fit(max_iter=1)
    fit.optimizer.param_groups[0].update(settings)
    with pytest.warns(UserWarning, match=words):
        fit.steps(1)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"scalng": "none"}, "did you mean scaling"),
        ({"uper": np.ones(3)}, "did you mean upper"),
        ({"method": "newton"}, "method"),
        ({"max_iter": -1}, "max_iter must be at least 0"),
        ({"line_search_fn": "weak"}, "line_search_fn"),
        ({"comm": None}, "no option comm"),
    ],
)
def test_a_bad_setting_fails_in_the_constructor(settings, words):
    with pytest.raises(ValueError, match=words):
        Armijo([zeros()], **settings)


def test_hooks_see_the_state_as_it_is_saved():
    first, second, seen = Fit(), Fit(), []
    first.steps(1)
    first.optimizer.register_state_dict_post_hook(
        lambda _, saved: {"wrapped": saved, "bytes": saved["state"][0]["run"].numel()}, prepend=True
    )
    second.optimizer.register_load_state_dict_pre_hook(lambda _, saved: saved["wrapped"])
    second.optimizer.register_load_state_dict_post_hook(
        lambda optimizer: seen.append(optimizer.result.nit), prepend=True
    )
    second.model.load_state_dict(first.model.state_dict())
    second.optimizer.load_state_dict(first.optimizer.state_dict())
    assert seen == [first.optimizer.result.nit]
    assert second.steps(1) == first.steps(1)


def test_state_dict_on_a_pytorch_without_hooks(monkeypatch):
    for hook in "state_dict_post", "load_state_dict_pre", "load_state_dict_post":
        monkeypatch.delattr(torch.optim.Optimizer, f"register_{hook}_hook")
    first, second = Fit(), Fit()
    first.steps(1)
    second.model.load_state_dict(first.model.state_dict())
    second.optimizer.load_state_dict(first.optimizer.state_dict())
    assert second.steps(1) == first.steps(1)


@pytest.mark.parametrize("whole", [False, True], ids=["state_dict", "pickle"])
def test_what_release_0_2_0_saved_goes_on(whole):
    """The file holds a Fit(history_size=5) after two steps."""
    saved, fit = torch.load(Path(__file__).with_name("0.2.0.pt"), weights_only=False), Fit()
    if whole:
        fit.model, fit.optimizer = saved["model"], saved["optimizer"]
    else:
        fit.model.load_state_dict(saved["model"].state_dict())
        fit.optimizer.load_state_dict(saved["state_dict"])
    loss, iterations = fit.loss(), fit.optimizer.result.nit
    fit.steps(1)
    assert fit.loss() < loss
    assert fit.optimizer.result.nit > iterations > 30


@pytest.mark.parametrize(
    "write",
    [
        lambda w, g: setattr(w, "grad", g),
        lambda w, g: w.grad.copy_(g),
        lambda w, g: w.grad.data.copy_(g),
    ],
)
def test_a_gradient_set_by_hand_needs_no_requires_grad(write):
    w, scales = torch.zeros(3, dtype=torch.float64), torch.tensor([1.0, 10, 100])
    w.grad = torch.zeros_like(w)
    optimizer = Armijo([w], max_iter=1)

    def closure():
        write(w, 2 * scales * (w - 2))
        return (scales * (w - 2) ** 2).sum()

    for _ in range(20):
        optimizer.step(closure)
    assert w.tolist() == pytest.approx([2] * 3, abs=1e-4)


@pytest.mark.parametrize("cleared", [False, True])
def test_a_gradient_from_before_a_tensor_was_frozen_does_not_move_it(cleared):
    w, frozen = (torch.zeros(1, dtype=torch.float64, requires_grad=True) for _ in range(2))
    frozen.sum().backward()
    optimizer = Armijo([w, frozen.requires_grad_(False)])

    def closure():
        w.grad = None
        if cleared:
            optimizer.zero_grad(set_to_none=False)
        loss = (w + frozen - 2).square().sum()
        loss.backward()
        return loss

    optimizer.step(closure)
    assert (w.item(), frozen.item(), optimizer.result.x.size) == (pytest.approx(2), 0, 1)
