"""Whatever is typed, and however much, a message stays inside Slack's limits and pings nobody."""

import re
from dataclasses import replace

from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from slack_sdk.models.blocks import Block

from bot.drill.workspace.limits import fault_in
from bot.drill.workspace.state import nodes
from bot.ui import blocks, forms
from bot.ui.layout import fit, lay_out, without_table
from bot.ui.text import bold, quoted

# Shrinking a message of this size takes minutes.
quick = settings(max_examples=60, phases=[Phase.generate])
_AWKWARD = ["<!channel>", "<@U0CHIEF>", "@here", "&", "&amp;", "<", ">", "```", "\n", " ", "@[U0REP]", "🔥", "x"]
pieces = st.lists(st.sampled_from(_AWKWARD) | st.text(max_size=5), max_size=4).map("".join)
typed = st.builds(lambda text, times: text * times, pieces, st.sampled_from([1, 1, 1, 30, 400]))
markup = typed | typed.map(bold) | typed.map(quoted)


def repeated(items, *counts):
    return st.builds(lambda few, times: few * times, st.lists(items, max_size=3), st.sampled_from(counts))


button = st.builds(blocks.Button, typed, st.just("vote.concur"), typed | st.integers(), confirm=typed)
table = st.builds(
    lambda cells, width, height: blocks.Table([(cells * 30)[:width]] * height),
    st.lists(typed | st.none() | st.integers(), min_size=1, max_size=3),
    st.sampled_from([1, 4, 25]),
    st.sampled_from([0, 2, 40, 120]),
)
part = st.one_of(
    st.builds(blocks.Header, typed),
    st.builds(blocks.Section, markup, st.none() | button),
    st.builds(blocks.Note, markup),
    st.builds(blocks.Buttons, repeated(button, 1, 15)),
    st.just(blocks.Divider()),
    table,
)
parts = repeated(part, 1, 1, 3, 45)
options = st.builds(lambda label, count: {str(n): label for n in range(count)}, typed, st.sampled_from([1, 11, 130]))
field = st.one_of(
    st.builds(forms.Text, st.just(""), typed, typed, typed, hint=typed),
    st.builds(forms.Select, st.just(""), typed, options, st.sampled_from([None, "0", "gone"])),
    st.builds(forms.Checks, st.just(""), typed, options, st.just(["0", "gone"])),
)


def is_quiet(markup):
    return not re.search(r"<(?!@U0REP>)|&(?!amp;|lt;|gt;)", markup)


@quick
@given(typed, parts, typed)
def test_any_message_fits_and_pings_nobody(text, parts, overflow):
    message = lay_out(blocks.Message(text, parts, overflow), 7)
    assert len(message["text"]) <= 4_000
    assert is_quiet(message["text"])
    for laid_out in (message["blocks"], without_table(message["blocks"])):
        assert fault_in(laid_out, in_view=False) is None
        assert all(
            node["verbatim"] and is_quiet(node["text"]) for node in nodes(laid_out) if node.get("type") == "mrkdwn"
        )
    for block in Block.parse_all([block for block in message["blocks"] if block["type"] != "table"]):
        block.validate_json()


@quick
@given(repeated(part.filter(lambda each: not isinstance(each, blocks.Buttons)), 1, 45))
def test_a_cards_buttons_survive_any_cut(parts):
    laid_out = fit([*parts, blocks.Buttons([blocks.Button("Concur", "last", 1)])], 7)
    assert any(node.get("action_id") == "last#0" for node in nodes(laid_out))


def test_a_cut_says_so_and_where_the_rest_is():
    laid_out = fit([blocks.Section("word " * 500)] * 9, 7, overflow="The PDF has it all.")
    assert laid_out[-1]["elements"][0]["text"] == "Cut to fit. The PDF has it all."


@quick
@given(typed, repeated(field | part, 1, 3, 45))
def test_any_form_fits(title, parts):
    keyed = [replace(each, key=f"f{n}") if isinstance(each, forms.Field) else each for n, each in enumerate(parts)]
    view = forms.modal("form", forms.Form(title, keyed), 7, "C0GROUP")
    assert fault_in(view["blocks"], in_view=True) is None
    assert 0 < len(view["title"]["text"]) <= 24
