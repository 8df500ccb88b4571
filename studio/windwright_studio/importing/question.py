"""A reader's question with its choices, or its complaint, said in place."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from windwright.records.readers import QuestionError
from windwright_studio import icons, theme
from windwright_studio.importing.options import in_words
from windwright_studio.inspector.editors import combo_box
from windwright_studio.widgets import column, discard, label, menu_text, restyle, row, sentence

MOST_BUTTONS, MOST_LETTERS = 6, 85
"""More choices than fit on one line go in a list."""


class QuestionBox(QFrame):
    answered = Signal(str, str)
    """An option, and the value that was chosen for it."""

    def __init__(self, file_name: str) -> None:
        super().__init__()
        self.setProperty("role", "banner")
        self._file_name = file_name
        self._sign, self.text = label(), label(wrap=True)
        self.choices: list[QWidget] = []
        self._line = row(None)
        heading = row(self._sign, self.text, gap=8)
        heading.setStretch(1, 1)
        column(heading, self._line, on=self, margin=9)
        self.hide()

    def complain(self, message: str) -> None:
        self._say(message, wrong=True)

    def ask(self, question: QuestionError) -> None:
        self._say(question.question, wrong=False)
        answer = partial(self.answered.emit, question.option)
        words = [in_words(choice) for choice in question.choices]
        if len(words) <= MOST_BUTTONS and len("".join(words)) <= MOST_LETTERS:
            for text, choice in zip(words, question.choices, strict=True):
                button = QPushButton(menu_text(text), autoDefault=False)
                button.clicked.connect(lambda _=False, choice=choice: answer(choice))
                self.choices.append(button)
        else:
            box = combo_box()
            box.setPlaceholderText(f"Choose one of {len(words)}")
            box.setMinimumWidth(340)
            box.addItems(words)
            box.activated.connect(lambda index: answer(question.choices[index]))
            self.choices.append(box)
        for place, widget in enumerate(self.choices):
            self._line.insertWidget(place, widget)

    def _say(self, message: str, wrong: bool) -> None:
        while self.choices:
            discard(self.choices.pop())
        colours = theme.current()
        sign = ("error", colours.error) if wrong else ("warning", colours.warning)
        self._sign.setPixmap(icons.ui_icon(*sign).pixmap(18))
        self.text.setText(sentence(message.removeprefix(self._file_name).lstrip(":, ")))
        restyle(self, "wrong", wrong)
        self.show()
