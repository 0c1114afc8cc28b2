"""Showing and printing a PDF that is held in memory."""

from PySide6.QtCore import QBuffer, QByteArray, QRectF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialog

from tripoint.engine.errors import TripointError
from tripoint.engine.text import tr

_PRINT_DPI = 600


class PdfPreview(QPdfView):
    def __init__(self) -> None:
        super().__init__()
        self.pdf = b""
        self._document, self._buffer = QPdfDocument(self), QBuffer(self)
        self.setDocument(self._document)
        self.setPageMode(QPdfView.PageMode.MultiPage)
        self.setZoomMode(QPdfView.ZoomMode.FitToWidth)

    def show_pdf(self, pdf: bytes) -> None:
        """Empty bytes clear the view."""
        if pdf == self.pdf:
            return
        self.pdf = pdf
        self._document.close()
        self._buffer.close()
        if pdf:
            self._buffer.setData(QByteArray(pdf))
            self._buffer.open(QBuffer.OpenModeFlag.ReadOnly)
            self._document.load(self._buffer)

    def ask_and_print(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        size = self._document.pagePointSize(0)
        if size.width() > size.height():
            printer.setPageOrientation(QPageLayout.Orientation.Landscape)
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, self._document.pageCount())
        if dialog.exec() == QDialog.DialogCode.Accepted:
            self.print_to(printer)

    def print_to(self, printer: QPrinter) -> None:
        """At full size, or smaller where the paper is."""
        printer.setFullPage(True)
        painter = QPainter()
        if not painter.begin(printer):
            raise TripointError(tr("The printer does not answer. Save the PDF and print that instead."))
        paper, count = printer.paperRect(QPrinter.Unit.DevicePixel), self._document.pageCount()
        first, last = (printer.fromPage() or 1), min(printer.toPage() or count, count)
        for page in range(first - 1, last):
            if page >= first:
                printer.newPage()
            inches = self._document.pagePointSize(page) / 72
            scale = min(printer.resolution(), paper.width() / inches.width(), paper.height() / inches.height())
            image = self._document.render(page, (inches * min(printer.resolution(), _PRINT_DPI)).toSize())
            painter.drawImage(QRectF(paper.topLeft(), QSizeF(inches * scale)), image)
        painter.end()
