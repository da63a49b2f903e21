"""A tape in a file beside the workbook."""

import os
import time


def test_a_large_file_is_read_again_when_only_its_content_changes(book, tmp_path):
    """It is over 1 MB and has rested, so its hash is remembered."""
    tape = tmp_path / "tape.csv"
    rows = "UPB,Note Rate,WAM\n" + "100000,6.125,360\n" * 70000
    tape.write_text(rows)
    before = tape.stat()
    book.save(tmp_path / "book.ods")
    time.sleep(3.1)
    balance = 'MBS.SHOW(MBS.TAPE("tape.csv");"row";"balance")'
    assert book.evaluate(balance) == 7e9
    assert book.evaluate(balance + "+0") == 7e9
    tape.write_text(rows.replace("100000", "200000"))
    os.utime(tape, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert book.evaluate(balance + "*1") == 14e9
