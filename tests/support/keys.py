"""Typing in a browser as a person does. Playwright's `fill` sends no keys, so no test uses it."""


def retype(field, value):
    """Replace what a text field holds."""
    field.press("ControlOrMeta+a")
    field.press("Backspace")
    field.press_sequentially(str(value))
    assert field.input_value() == str(value)
