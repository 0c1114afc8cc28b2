"""The manual in a window of its own."""

from PySide6.QtCore import QByteArray, QSize, Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from tripoint.engine.text import tr
from tripoint.gui.theme import set_role
from tripoint.gui.widgets.basic import ems, fill
from tripoint.resources import FOLDER

PAGES = FOLDER.parent / "docs"  # beside the packages, in a checkout and when installed


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Screenshots are made to fit."""
        found = super().loadResource(kind, name)
        if kind == QTextDocument.ResourceType.ImageResource and isinstance(found, QByteArray):
            picture = QImage.fromData(found)
            return picture.scaledToWidth(
                min(picture.width(), ems(self, 60)), Qt.TransformationMode.SmoothTransformation
            )
        return found


class Manual(QDialog):
    def __init__(self, parent: QWidget, room: QSize) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Manual"))
        titles = {
            path.name: path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for path in PAGES.glob("*.md")
        }
        self._names = sorted(titles, key=lambda name: (name != "getting-started.md", titles[name]))
        self.contents, self.browser = QListWidget(), _Browser()
        set_role(self.contents, "steps")
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems([titles[name] for name in self._names])
        self.contents.setFixedWidth(ems(self, 18))
        self.contents.currentRowChanged.connect(lambda place: self._load(self._names[place]))
        self.browser.setOpenExternalLinks(True)
        self.browser.document().setDocumentMargin(14)
        self.browser.sourceChanged.connect(self._loaded)
        fill(self, self.contents, (self.browser, 1), across=True, margin=10)
        self.resize(min(ems(self, 86), room.width()), room.height() - 40)

    def turn_to(self, name: str) -> None:
        self._load(name)
        self.show()
        self.raise_()
        self.browser.setFocus()

    def _load(self, name: str) -> None:
        if self.browser.source().fileName() != name:
            self.browser.setSource(QUrl.fromLocalFile(PAGES / name))

    def _loaded(self, source: QUrl) -> None:
        if source.fileName() in self._names:
            self.contents.setCurrentRow(self._names.index(source.fileName()))
        for frame in self.browser.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                ruled = frame.format()
                ruled.setCellPadding(4)
                ruled.setBorderCollapse(True)
                ruled.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                ruled.setBorderBrush(self.palette().mid())
                frame.setFormat(ruled)
