"""The bot's question about a reply."""

from bot.runtime.context import Context
from bot.runtime.routes import Routes
from bot.store.tables.foundation import OpenQuestion
from bot.ui.blocks import Button, Buttons, Message, Note, Section
from bot.ui.text import lines, quoted
from core.reading.typed import at

routes = Routes()


@routes.card("question")
def question(ctx: Context, question_id: int) -> Message:
    question = ctx.store.get(OpenQuestion, question_id)
    if question.settled:
        text = f"Question to {at(question.user_id)} closed: {question.settled}."
        return Message(text, [Note(text)])
    text = lines([f"{at(question.user_id)}, this is not recorded yet:", quoted(question.quote, 1_500), question.why])
    choices = [
        Button(choice.label, "question.choose", f"{question.id}:{n}") for n, choice in enumerate(question.choices)
    ]
    return Message(text, [Section(text), Buttons(choices)])
