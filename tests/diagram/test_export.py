"""slackline-cli export and layout, and their files as other programs read them."""

import os
import re
import shutil
import struct
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from sltest import SOURCE, cli, main

EXAMPLES = sorted((SOURCE / "data/examples").glob("*.xml"))
AWKWARD = SOURCE / "tests/diagram/awkward.xml"
PAPER = SOURCE / "tests/cases/paper-underestimation1.xml"
ROBOT = SOURCE / "data/examples/robot-arm.xml"
SVG = "{http://www.w3.org/2000/svg}"


def export(source, name, *options):
    cli("export", source, "-o", name, *options)
    return Path(name).read_bytes()


def export_korean_pdf(source, name, *options):
    """The leak checker needs whole stacks to recognise Cairo's own leak: see lsan.supp."""
    sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":fast_unwind_on_malloc=0"
    cli("export", source, "--no-search", "-o", name, *options, env=dict(os.environ, ASAN_OPTIONS=sanitizer))


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).iter(SVG + "text")]


def png_size(png):
    assert png.startswith(b"\x89PNG")
    return struct.unpack(">II", png[16:24])


def run(*command):
    return subprocess.run(command, check=True, capture_output=True).stdout


def refusal(*arguments):
    message = cli("export", *arguments, status=2).stderr
    assert not any(Path().glob("out.*"))
    return message


def test_examples_keep_their_names_as_text():
    assert len(EXAMPLES) >= 6
    for example in EXAMPLES:
        system = ElementTree.parse(example)
        for view, kinds in [("graphs", ["graph", "task"]), ("platform", ["pe", "task"])]:
            shown = texts(export(example, "out.svg", "--view", view, "--no-search"))
            assert {node.get("name") for kind in kinds for node in system.iter(kind)} <= set(shown), (example, view)
            assert not any("…" in text for text in shown), (example, view)


def test_examples_have_the_verdicts_that_they_promise():
    for example in EXAMPLES:
        assert cli("analyze", example, status=int(example == ROBOT)).stderr == ""
    assert "Misses" in texts(export(ROBOT, "out.svg", "--search"))
    Path("mended.xml").write_text(
        ROBOT.read_text()
        .replace('"Plan stop" pe="Motion CPU" priority="2"', '"Plan stop" pe="Motion CPU" priority="3"')
        .replace('kinematics" pe="Motion CPU" priority="3"', 'kinematics" pe="Motion CPU" priority="2"')
    )
    cli("analyze", "mended.xml")


def test_librsvg_draws_what_cairo_draws():
    for view in ["graphs", "platform", "bounds", "schedule", "why"]:
        export(ROBOT, "out.svg", "--view", view, "--graph", "Emergency stop")
        size = png_size(export(ROBOT, "cairo.png", "--view", view, "--graph", "Emergency stop"))
        run("rsvg-convert", "out.svg", "-o", "rsvg.png")
        assert png_size(Path("rsvg.png").read_bytes()) == size
        small = [run("convert", name, "-scale", "12.5%", "-depth", "8", "rgb:-") for name in ["cairo.png", "rsvg.png"]]
        assert min(small[0]) < 200
        assert max(abs(a - b) for a, b in zip(*small)) < 80, view


def test_awkward_names():
    for view in ["graphs", "platform", "bounds", "schedule", "why"]:
        shown = "\n".join(texts(export(AWKWARD, "out.svg", "--view", view)))
        run("rsvg-convert", "out.svg", "-o", "out.png")
        if view in ("graphs", "platform"):
            for name in ['<b>&"', "=1+1", "브레이크 🚗 제어", "Überwachung", "%s %n", "Tab bed"]:
                assert name in shown, (view, name)
    export_korean_pdf(AWKWARD, "out.pdf")
    words = run("pdftotext", "-enc", "UTF-8", "out.pdf", "-").decode()
    assert '<b>&"' in words and "=1+1" in words and "Zubehör" in words


def test_same_bytes():
    for extension in ["svg", "png", "pdf"]:
        first = export(ROBOT, "first." + extension)
        cli("export", ROBOT, "-o", "second." + extension, env=dict(os.environ, LC_ALL="C", TZ="Asia/Seoul"))
        assert Path("second." + extension).read_bytes() == first
        assert b"CreationDate" not in first


def test_scale_style_and_background():
    width, height = png_size(export(PAPER, "out.png"))
    assert png_size(export(PAPER, "out.png", "--scale", "2")) == (2 * width, 2 * height)

    def corner(*options):
        export(PAPER, "out.png", *options)
        return tuple(run("convert", "out.png", "-crop", "1x1+0+0", "-depth", "8", "rgba:-"))

    assert corner() == (255, 255, 255, 255)
    assert corner("--transparent")[3] == 0
    assert max(corner("--style", "dark")[:3]) < 60
    for view in ["graphs", "platform", "schedule"]:
        colours = re.findall(rb'"#(..)(..)(..)"', export(ROBOT, "out.svg", "--style", "grey", "--view", view))
        assert colours and all(r == g == b for r, g, b in colours), view


def test_cropped_to_its_content():
    width, height = png_size(export(ROBOT, "out.png", "--graph", "Status"))
    inner = [int(side) for side in run("convert", "out.png", "-trim", "-format", "%w %h", "info:").split()]
    assert 0 < width - inner[0] <= 32 and 0 < height - inner[1] <= 32
    assert "Servo loop" not in texts(export(ROBOT, "out.svg", "--graph", "Status"))


def test_pages():
    export(ROBOT, "out.pdf", "--page", "a4-landscape")
    assert b"842 x 595" in run("pdfinfo", "out.pdf")
    assert ElementTree.fromstring(export(ROBOT, "out.svg", "--page", "5in")).get("width") == "360pt"


def test_a_pinned_figure_is_made_again():
    shutil.copy(ROBOT, "system.xml")
    framing = ["--graph", "Emergency stop", "--from", "-0.5ms", "--to", "4000", "--lanes", "Motion CPU, Fieldbus",
               "--expand", "Motion CPU", "--page", "180x120mm", "--seed", "5"]
    pinned = export("system.xml", "out.svg", *framing, "--pin", "Late stop")
    assert "Drive" not in texts(pinned) and "Fieldbus" in texts(pinned)
    assert export("system.xml", "out.svg", "--figure", "Late stop") == pinned
    assert ' x="' not in Path("system.xml").read_text()

    assert export("system.xml", "out.svg", "--figure", "Late stop", "--to", "2ms", "--pin", "Late stop") != pinned
    assert Path("system.xml").read_text().count("<figure") == 1

    Path("out.svg").unlink()
    Path("system.xml").write_text(Path("system.xml").read_text().replace('wcet="3500"', 'wcet="1900"'))
    assert "Inverse kinematics" in refusal("system.xml", "--figure", "Late stop", "-o", "out.svg")


def test_method_and_baseline():
    Path("old.xml").write_text(PAPER.read_text().replace('bcet="20" wcet="20"', 'bcet="20" wcet="21"'))
    assert {"WCET was 21 µs", "−1 µs"} <= set(texts(export(PAPER, "out.svg", "--baseline", "old.xml")))
    assert "Estimate 35 µs" in texts(export(PAPER, "out.svg", "--method", "yen-wolf"))


def test_slack_is_shown_on_request():
    assert "WCET: +15 µs" in texts(export(PAPER, "out.svg", "--overlays", "slack"))
    assert "WCET: +15 µs" not in texts(export(PAPER, "out.svg"))


def test_an_unfinished_drawing_is_drawn():
    Path("draft.xml").write_text(PAPER.read_text().replace('"t1" pe="pe0"', '"t1"'))
    assert "Not mapped" in texts(export("draft.xml", "draft.svg"))
    assert "t1" in refusal("draft.xml", "--view", "bounds", "-o", "out.svg")


def test_extremes():
    Path("empty.xml").write_text('<system format="1" unit="us"/>')
    assert texts(export("empty.xml", "empty.svg")) == []
    assert "graph" in refusal("empty.xml", "--view", "schedule", "-o", "out.svg")

    long = "제어" * 50000
    Path("far.xml").write_text(
        PAPER.read_text()
        .replace('name="t1"', 'name="t1" x="900000000" y="-900000000"')
        .replace('name="t0"', 'name="t0" x="0" y="0"')
        .replace('name="t2"', f'name="{long}"')
        .replace("</system>", f'<note text="{long}"/></system>'),
        encoding="utf-8",
    )
    assert max(map(len, texts(export("far.xml", "far.svg")))) < 100
    assert "too large" in refusal("far.xml", "-o", "out.png")
    export_korean_pdf("far.xml", "far.pdf", "--page", "a4")


def test_refusals_name_their_cause():
    for options, cause in [
        (["--view", "graph"], "platform"),
        (["--graph", "g9"], "“g0”"),
        (["--graph", "g0", "--task", "t2"], "“t1”"),
        (["--style", "sepia"], "dark"),
        (["--overlays", "bounds,rivals"], "preemptions"),
        (["--scale", "0"], "--scale"),
        (["--scale", "nan"], "--scale"),
        (["--scale", "100"], "too large"),
        (["--page", "huge"], "160mm"),
        (["--lanes", "pe0"], "--view schedule"),
        (["--view", "schedule", "--lanes", "pe7"], "“pe0”"),
        (["--view", "schedule", "--from", "5"], "graph"),
        (["--view", "schedule", "--graph", "g0", "--from", "9", "--to", "3"], "end after"),
        (["--figure", "none"], "no pinned figure"),
        (["--baseline", "missing.xml"], "missing.xml"),
    ]:
        assert cause in refusal(PAPER, "-o", "out.png", *options), options
    assert ".svg" in refusal(PAPER, "-o", "out.jpg")
    assert "nowhere" in refusal(PAPER, "-o", "nowhere/out.svg")


def test_layout_changes_only_positions():
    cli("layout", ROBOT, "-o", "placed.xml")
    placed = Path("placed.xml").read_text()
    assert all(node.get("x") for node in ElementTree.fromstring(placed).iter() if node.tag in ("pe", "graph", "task"))
    assert cli("layout", "placed.xml").stdout == placed
    assert export("placed.xml", "placed.svg") == export(ROBOT, "out.svg")

    moved = re.sub(r'(<graph name="Status".*) x="[^"]*"', r'\1 x="9000"', placed)
    Path("moved.xml").write_text(moved)
    assert moved != placed
    assert cli("layout", "moved.xml", "--keep").stdout == moved
    assert cli("layout", "moved.xml").stdout == placed


def notes(*options):
    return cli("export", ROBOT, "-o", "out.svg", *options).stderr


def test_the_graphs_and_the_bounds_search_only_when_asked():
    for view, seen in [("graphs", "Longest seen"), ("bounds", "Latest finish seen")]:
        assert seen not in texts(export(ROBOT, "out.svg", "--view", view))
        assert seen in texts(export(ROBOT, "out.svg", "--view", view, "--search"))
    assert "Seen" in texts(export(ROBOT, "out.svg", "--view", "why"))
    assert "Seen" not in texts(export(ROBOT, "out.svg", "--view", "why", "--no-search"))


def test_no_option_is_ignored_in_silence():
    stop = ["--graph", "Emergency stop"]
    for view, options, named in [
        ("schedule", ["--overlays", "slack"], "--overlays slack"),
        ("schedule", ["--no-search"], "--no-search"),
        ("schedule", ["--task", "Plan stop"], "--task"),
        ("why", ["--baseline", ROBOT], "--baseline"),
        ("why", ["--overlays", "none"], "--overlays"),
        ("platform", ["--search"], "--search"),
        ("graphs", ["--only-related"], "--only-related"),
        ("bounds", ["--page", "a4", "--scale", "2"], "--scale"),
    ]:
        assert notes("--view", view, *stop, *options) == f"{named} has no effect on this picture.\n"
    assert notes("--view", "schedule", *stop, "--overlays", "none") == ""
    assert not {"Critical path", "Waiting"} & set(texts(Path("out.svg").read_bytes()))
    Path("out.svg").unlink()
    assert "contradict" in refusal(ROBOT, "-o", "out.svg", "--title", "--no-title")
    assert "not installed" in refusal(ROBOT, "-o", "out.svg", "--font", "No Such Face")
    assert "from 7 to 72" in refusal(ROBOT, "-o", "out.svg", "--font-size", "5")
    assert "--slides writes a .pdf" in refusal(ROBOT, "-o", "out.svg", "--slides")


def test_a_figure_for_a_paper():
    figure = ["--view", "schedule", "--graph", "Emergency stop", "--paper", "--page", "85mm"]
    svg = ElementTree.fromstring(export(ROBOT, "out.svg", *figure, "--font", "serif", "--font-size", "9"))
    zoom = float(svg.get("width").removesuffix("pt")) / float(svg.get("viewBox").split()[2])
    assert svg.get("width") == "241pt" and svg.get("font-family") == "serif"
    assert {round(float(text.get("font-size")) * zoom, 1) for text in svg.iter(SVG + "text")} == {9}
    classes = {group.get("class") for group in svg.iter(SVG + "g")}
    assert {"job critical", "job delays", "lane", "deadline", "legend"} <= classes
    assert not {"job other", "title"} & classes
    ids = [node.get("id") for node in svg.iter() if node.get("id")]
    assert "job-Plan-stop" in ids and len(ids) == len(set(ids))

    whole = export(ROBOT, "out.svg", *figure, "--title", "--all-jobs", "--no-legend").decode()
    assert 'class="title"' in whole and 'class="job other"' in whole and 'class="legend"' not in whole
    assert "the page has grown" in notes(*figure[:-1], "85x20mm")


def test_tikz_has_every_label_and_no_bare_special_character():
    for source, view in [(ROBOT, "schedule"), (AWKWARD, "graphs")]:
        tikz = export(source, "out.tex", "--view", view).decode()
        labels = re.findall(r"\\slacklinelabel\{[\d.]+\}\{[\d.]+\}\{(.*)\}\};", tikz)
        assert len(labels) == len(texts(export(source, "out.svg", "--view", view)))
        for label in labels:
            assert not re.search(r"[#$%&_{}^\\µ]", re.sub(r"\$[^$\\]*(\\[a-z]+)?\$|\\[a-z]+(\{\}| )|\\[#$%&_{},]|-\{\}-", "", label)), label
        assert set(re.findall(r"=(slackline\d+)", tikz)) == set(re.findall(r"definecolor\{(\w+)", tikz))


def test_a_chain_is_drawn_and_pinned():
    shutil.copy(SOURCE / "tests/formats/format-2.xml", "chain.xml")
    pinned = export("chain.xml", "a.svg", "--chain", "Torque to check", "--age", "--pin", "Age")
    assert {"Data age", "Carries the data"} <= set(texts(pinned))
    assert pinned == export("chain.xml", "b.svg", "--figure", "Age")
    assert "Data waits for Check" in texts(export("chain.xml", "c.svg", "--view", "why", "--chain", "Torque to check"))


def test_the_slides_are_a_pdf():
    export(ROBOT, "out.pdf", "--slides")
    pages = run("pdftotext", "out.pdf", "-").decode().split("\f")[:-1]
    whole = [page for page in pages if not re.search(r"part [2-9] of", page)]
    assert len(whole) == 19
    assert "Summary" in whole[0] and "Charged" in whole[5] and "Longest schedule found" in whole[6]


main()
