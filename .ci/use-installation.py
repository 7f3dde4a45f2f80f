"""Uses the installation that SL_PROGRAM belongs to, as a new user would."""

import re
import shutil
import subprocess
from pathlib import Path

from gui import PROGRAM, Session, main, test

PREFIX = Path(PROGRAM).parent.parent
ID = "org.slackline.Slackline"
FILES = [
    f"applications/{ID}.desktop",
    f"metainfo/{ID}.metainfo.xml",
    f"icons/hicolor/scalable/apps/{ID}.svg",
    f"icons/hicolor/symbolic/apps/{ID}-symbolic.svg",
    f"mime/packages/{ID}.xml",
    f"glib-2.0/schemas/{ID}.gschema.xml",
    "bash-completion/completions/slackline-cli",
    "man/man1/slackline.1*",
    "man/man1/slackline-cli.1*",
    "man/man1/slackline-check.1*",
    "slackline/slackline.xsd",
    "slackline/docs/model.md",
    "slackline/help/index.html",
]


def copy_example(session: Session) -> Path:
    return Path(shutil.copy(min((PREFIX / "share/slackline/examples").glob("brake*.xml")), session.folder))


@test
def everything_is_installed(session: Session) -> None:
    missing = [name for name in FILES if not any((PREFIX / "share").glob(name))]
    assert not missing, missing


@test
def the_command_line_works(session: Session) -> None:
    def run(*arguments: str) -> str:
        command = [PREFIX / "bin/slackline-cli", *arguments, copy_example(session)]
        return subprocess.check_output(command, cwd=session.folder, encoding="utf-8")

    assert "Every deadline holds." in run("analyze", "--certificate", "proof.json")
    subprocess.run([PREFIX / "bin/slackline-check", copy_example(session), session.folder / "proof.json"], check=True, stdout=subprocess.DEVNULL)
    run("export", "--view", "graphs", "-o", "graphs.png")
    assert (session.folder / "graphs.png").read_bytes().startswith(b"\x89PNG")


@test
def the_window_shows_a_verdict(session: Session) -> None:
    session.open(copy_example(session)).find(re.compile("Meets. Bound"))


main()
