"""`import`, judged by where the scene puts the picture's corners and by what its formula does."""
import cmath
import json
import math
import re
from decimal import Decimal

import pytest

from support.program import ROOT, run

KFR = "Re: -0.75\nIm: 0.125\nZoom: 8E0\nIterations: 500\n"
TOML = '[location]\nreal = "-0.75"\nimag = "0.125"\nzoom = "8"\n[bailout]\niterations = 500\n'
CENTER = complex(-0.75, 0.125)


def par(settings):
    return f"place {{ ; a {{comment}}\n  reset=2004 {settings}\n  }}\n"


@pytest.fixture
def convert(tmp_path):
    """Imports a text, and returns the scene, which `check` has accepted, and the warnings."""
    def convert(name, text, *flags, encoding="utf-8"):
        (tmp_path / name.split("#")[0]).write_bytes(text.encode(encoding))
        done = run("import", name, "-o", "scene.json", "--force", "-q", *flags, cwd=tmp_path)
        run("check", tmp_path / "scene.json")
        return json.loads((tmp_path / "scene.json").read_text()), done.stderr
    return convert


def point(scene, right, up):
    """The point that many picture heights from the middle, by the scene format's rule."""
    turn = cmath.exp(1j * math.radians(scene.get("rotation", 0)))
    axis = cmath.exp(1j * math.radians(scene.get("stretch_angle", 0)))
    root = math.sqrt(scene.get("stretch", 1))
    along = complex(right, -up if scene.get("flip") else up) / axis
    offset = complex(along.real / root, along.imag * root) * axis
    return complex(*map(float, scene["center"])) + turn * offset * 4 / float(scene["zoom"])


def step(scene, z):
    """One step of each formula with c = 0, by Python's arithmetic."""
    named = {"mandelbrot": "z^power", "burning_ship": "fold(z)^power", "tricorn": "conj(z)^power",
             "celtic": "abs(re(z^power)) + i*im(z^power)", "buffalo": "fold(z^power)"}
    names = {**vars(cmath), "z": z, "c": 0, "i": 1j, "power": scene.get("power", 2),
             "re": lambda w: w.real, "im": lambda w: w.imag, "conj": lambda w: w.conjugate(),
             "fold": lambda w: complex(abs(w.real), abs(w.imag))}
    for formula in scene["formula"] if isinstance(scene["formula"], list) else [scene["formula"]]:
        text = re.sub(r"(\d)i", r"\1j", named.get(formula, formula).replace("^", "**"))
        exec(re.sub(r"([^; ][^;]*)$", r"z = \1", text), names)
    return names["z"]


@pytest.mark.parametrize("name, text, right, up", [
    ("a.kfr", KFR, 1, -1j),
    ("a.kfr", KFR + "RotateAngle: 90", 1j, 1),
    ("a.kfr", KFR + "ImagPointsUp: 1", 1, 1j),
    ("a.f3.toml", TOML, 1, 1j),
    ("a.f3.toml", TOML + "[transform]\nrotate = 90.0", 1j, -1),
    ("a.f3.toml", TOML + "[transform]\nrotate = 90.0\nreflect = true", -1j, -1),
    ("a.par", par("center-mag=-0.75/+0.125/4"), 1, 1j),
    ("a.par", par("center-mag=-0.75/0.125/4/1/90"), -1j, 1),
    ("a.par", par("center-mag=-0.75/0.125/4/-1"), -1, 1j),
    ("a.kfr", KFR + "StretchAmount: 1", 2, -0.5j),
    ("a.kfr", KFR + "StretchAmount: 1\nStretchAngle: 45", 1.25 + 0.75j, -0.75 - 1.25j),
    ("a.kfr", KFR + "StretchAmount: 1\nRotateAngle: 90", 0.5j, 2),
    ("a.toml", TOML + "[transform]\nstretch_amount = 100\nstretch_angle = 90", 0.5, 2j),
    ("a.toml", TOML + "[transform]\nstretch_amount = 100\nrotate = 90", 2j, -0.5),
    ("a.par", par("center-mag=-0.75/0.125/4/2"), 0.5, 1j),
    ("a.par", par("center-mag=-0.75/0.125/4/1/0/45"), 1, 1 + 1j),
])
def test_orientation(convert, name, text, right, up):
    scene, warnings = convert(name, text)
    assert point(scene, 1, 0) == pytest.approx(CENTER + right / 2)
    assert point(scene, 0, 1) == pytest.approx(CENTER + up / 2)
    assert warnings == ""


@pytest.mark.parametrize("corners, top_left, bottom_right", [
    ("-2/2/-1/2", -2 + 2j, 2 - 1j),
    ("-2/2/1/-1", -2 - 1j, 2 + 1j),
    ("-3/4/3/4/0/0", -3 + 4j, 4 + 3j),
    ("1/9/2/3/0/0", 1 + 3j, 9 + 2j),
])
def test_fractint_corners_are_the_pictures(convert, corners, top_left, bottom_right):
    scene, _ = convert("a.par", par(f"corners={corners}"))
    half_width = scene["width"] / scene["height"] / 2
    assert point(scene, -half_width, 0.5) == pytest.approx(top_left)
    assert point(scene, half_width, -0.5) == pytest.approx(bottom_right)


def test_every_digit_survives_wrapped_lines(convert):
    start = "-1." + "7391" * 30
    scene, _ = convert("a.par", par(f"corners={start[:50]}\\\n    {start[50:]}8/{start}4/0/3e-121"))
    assert scene["center"][0] == start + "6"
    assert Decimal(scene["center"][1]) == Decimal("1.5e-121")
    assert float(scene["zoom"]) == pytest.approx(4 / 3e-121)

    scene, warnings = convert("a.f3.toml", f'''program = "fraktaler-3" # signed
location.real = """\n{start[:70]}\\\n   {start[70:]}\\\n"""
location."zoom" = '4.6e1105'
bailout = {{ iterations = 1_000_000 }}\n''')
    assert (scene["center"], scene["zoom"]) == ([start, "0"], "4.6e1105")
    assert scene["iterations"] == 1000000
    assert "location.imag" in warnings


X, Y = -0.7, 1.3
Z = complex(X, Y)


@pytest.mark.parametrize("name, text, expected", [
    ("a.kfr", KFR + "Power: 5", complex(X, Y) ** 5),
    ("a.kfr", KFR + "FractalType: 1", complex(X * X - Y * Y, abs(2 * X * Y))),
    ("a.kfr", KFR + "FractalType: 2", complex(abs(X * X - Y * Y), abs(2 * X * Y))),
    ("a.kfr", KFR + "FractalType: 3", complex(abs(X * X - Y * Y), 2 * X * Y)),
    ("a.kfr", KFR + "FractalType: 4", complex(X * X - Y * Y, -2 * X * Y)),
    ("a.kfr", KFR + "FractalType: 4\nPower: 3", complex(-X, Y) ** 3),
    ("a.kfr", KFR + "FractalType: 5", complex(abs(X * X - Y * Y), -2 * X * Y)),
    ("a.kfr", KFR + "FractalType: 7", complex(X * X - Y * Y, -2 * X * abs(Y))),
    ("a.kfr", KFR + "FractalType: 42\nFactorAR: -2\nFactorAI: 0.5", (-2 + 0.5j) * Z**2 + Z**3),
    ("a.kfr", KFR + "FractalType: 98\nPower: 4", (3 * (Z + 1) + (Z + 1)**-3) / 4 - 1),
    ("a.kfr", KFR + "UseHybridFormula: 1\nHybridFormula: 0/2|1,0,0,0,1,0,1;0,0,0,0,0,0,0;0"
     "/1|0,0,0,0,2,1,0;0,0,0,0,1,3,0;1|0,0,0,1,1,1,0;0,0,0,0,0,0,0;0",
     (complex(X, Y)**2 - 3 * complex(X, Y)).conjugate()),
    ("a.toml", TOML + "[[formula]]\nabs_x = true\n[[formula]]\npower = 3", complex(-X, Y) ** 6),
    ("a.toml", TOML + '[[formula]]\nopcodes = "store absx sqr mul add"', complex(-X, Y)**2 * Z),
    ("a.toml", TOML + '[[formula]]\nopcodes = "rot{90} absy sqr add"', complex(-Y, -X) ** 2),
    ("a.par", par("type=fn+fn function=cosxx/sqr params=0/2/3"),
     2j * cmath.cos(Z).conjugate() + 3 * Z**2),
    ("a.toml", TOML + "[[formula]]\nabs_x = true\nabs_y = true\npower = 3", complex(-X, Y) ** 3),
    ("a.toml", "formula = [\n{abs_x=true,neg_y=true},\n]\n" + TOML, complex(-X, -Y) ** 2),
    ("a.toml", TOML + '[[formula]]\nopcodes = "negx absx negx store sqr mul absy negy add"',
     complex((complex(X, Y) ** 3).real, -abs((complex(X, Y) ** 3).imag))),
    ("a.par", par("type=manzpower params=0/0/3.5 center-mag=0/0/1"), complex(X, Y) ** 3.5),
])
def test_formulas(convert, name, text, expected):
    assert step(convert(name, text)[0], complex(X, Y)) == pytest.approx(expected)


def test_a_turn_is_by_single_precision_numbers(convert):
    scene, _ = convert("a.toml", TOML + '[[formula]]\nopcodes = "rot{45} sqr add"')
    nearest_float = Decimal(round(math.sqrt(0.5) * 2**24) / 2**24)
    assert scene["formula"].count(str(nearest_float)) == 2


@pytest.mark.slow
def test_every_type_makes_a_scene(tmp_path):
    manual = (ROOT / "docs" / "import.md").read_text().split("The types are")[1].split("\n\n")[0]
    files = {f"{number}.kfr": KFR + f"FractalType: {number}" for number in range(103)}
    files |= {f"{number}.par": par(f"type={name}")
              for number, name in enumerate(re.findall("`(.*?)`", manual))}
    assert len(files) > 160
    for name, text in files.items():
        (tmp_path / name).write_text(text)
        assert run("import", name, "-o", "-", cwd=tmp_path).stderr == ""


def test_slopes_become_relief_lit_from_the_same_side(convert):
    scene, warnings = convert("a.kfr", KFR + "Slopes: 1\nSlopeAngle: 30\nSlopeRatio: 100")
    assert scene["relief"] > 0
    assert (scene["light_angle"], scene["ambient"], warnings) == (150, 0, "")
    assert "relief" not in convert("a.kfr", KFR + "Slopes: 0\nSlopeAngle: 30")[0]


def test_an_entry_without_a_view_shows_the_whole_set(convert):
    scene, warnings = convert("a.par", par("type=mandel maxiter=200"))
    assert point(scene, -2 / 3, 0.5) == pytest.approx(-2.5 + 1.5j)
    assert (scene["iterations"], warnings) == (200, "")


def test_a_file_without_colors_gets_the_automatic_curve(convert):
    assert convert("a.kfr", KFR)[0]["curve"] == convert("a.toml", TOML)[0]["curve"] == "auto"
    assert "curve" not in convert("a.kfr", KFR + "Colors: 1,2,3")[0]
    assert "curve" not in convert("a.par", par("type=newton"))[0]


def test_hexadecimal_colors(convert):
    scene, _ = convert("a.par", par("inside=0 colors=#010203#102030<1>#FFeedd"))
    assert [scene["inside"], *scene["palette"][:3]] == ["#010203", "#102030", "#888787", "#ffeedd"]


@pytest.mark.parametrize("setting", ["colors=@ramp.map", "map=C:\\MAPS\\RAMP"])
def test_a_map_beside_the_file_is_read(convert, tmp_path, setting):
    assert "put the map" in convert("a.par", par(setting))[1]
    (tmp_path / "ramp.map").write_text("".join(f"{i} 0 {255 - i}\n" for i in range(256)))
    scene, warnings = convert("a.par", par(setting))
    assert (scene["palette"], warnings) == ([f"#{i:02x}00{255 - i:02x}" for i in range(1, 256)], "")


def test_colors(convert):
    scene, _ = convert("a.kfr", KFR + "Colors: 255,0,0,1,2,3,\nIterDiv: 0.5\nColorOffset: 256")
    assert scene["palette"] == ["#0000ff", "#030201"]
    assert (scene["density"], scene["offset"]) == (2 / 1024, 0.25)
    scene, _ = convert("a.par", par("center-mag=0/0/1 inside=4 colors=000z00<2>0\\\n 0z"))
    assert scene["palette"][:4] == ["#ff0000", "#aa0055", "#5500aa", "#0000ff"]
    assert scene["inside"] == "#0000ff"


def test_an_entry_is_picked_by_name(convert):
    pack = par("center-mag=0/0/1") + "Two {type=julia params=-.4/.6 center-mag=0/0/2 maxiter=99}"
    scene, warnings = convert("a.par#two", pack)
    assert (scene["c"], scene["iterations"], warnings) == ("-0.4+0.6i", 99, "")
    assert "a.par#Two" in convert("a.par", pack)[1]


@pytest.mark.parametrize("name, text, dropped", [
    ("a.kfr", KFR + "TextureEnabled: 1\nMultiColor: 0", "TextureEnabled"),
    ("a.toml", TOML + "[transform]\nexponential_map = true", "transform.exponential_map"),
    ("a.par", par("center-mag=0/0/1 decomp=256 biomorph=1"), "decomp, biomorph"),
])
def test_dropped_settings_are_listed(convert, name, text, dropped):
    assert convert(name, text)[1].strip().endswith(f"not carried over: {dropped}")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_files_as_people_save_them(convert, encoding):
    messy = KFR.replace("\n", " \r\n\r\n").replace("-", "\u2212").replace("Zoom:", " ZOOM :\t")
    assert convert("a.kfr", messy, encoding=encoding) == convert("a.kfr", KFR)


def test_a_dive_runs_from_the_whole_set_to_the_place(convert, tmp_path):
    convert("a.kfr", KFR.replace("8E0", "1e290"), "--dive", 1)
    lines = run("inspect", tmp_path / "scene.json").stdout.splitlines()
    frames = [json.loads(line)["values"] for line in lines]
    assert [float(Decimal(frame["zoom"]).log10()) for frame in frames] == pytest.approx(
        range(0, 300, 10), abs=1e-5)
    assert [float(part) for part in frames[0]["center"]] == [-0.5, 0]
    assert [Decimal(part) for part in frames[-1]["center"]] == [Decimal("-0.75"), Decimal("0.125")]


@pytest.mark.parametrize("name, text, message", [
    ("a.kfr", KFR.replace("Im: 0.125\n", ""), "`Im` is missing"),
    ("a.kfr", KFR.replace("0.125", "0,125"), "a.kfr:2:5: error: `Im` needs a number"),
    ("a.kfr", KFR.replace("0.125", '0", "t'), "`Im` needs a number"),
    ("a.kfr", KFR.replace("8E0", "1e100001"), "1e100000"),
    ("a.kfr", KFR.replace("0.125", "1e-4294967296"), "a scene cannot hold this place"),
    ("a.kfr", KFR + "Re: 1", "a.kfr:5:5: error: `Re` is given again"),
    ("a.kfr", KFR + "FractalType: 103", "types 0 to 102"),
    ("a.kfr", KFR + "UseHybridFormula: 1\nHybridFormula: 0/1|1,0", "hybrid"),
    ("a.kfr", KFR + "Colors: 1,2", "three numbers"),
    ("a.toml", TOML.replace('zoom = "8"', ""), "`location.zoom` is missing"),
    ("a.toml", TOML.replace('"8"', '"8'), "a.toml:4:8: error: this string has no closing"),
    ("a.toml", TOML + "[[formula]]\n" * 17, "limit of 16"),
    ("a.toml", TOML + '[[formula]]\nopcodes = "sqr add sqr"', "`sqr add sqr`"),
    pytest.param("a.toml", "a = " + "[" * 100000, "nested too deep", id="nesting"),
    ("a.par", par("type=lorenz"), "`lorenz`"),
    ("a.par", par("type=sqr(fn) function=sine"), "unknown function `sine`"),
    ("a.par", par("corners=1/1/0/1"), "enclose nothing"),
    ("a.par", par("center-mag=0/0/1 colors=000<300>zzz"), "`colors` is damaged"),
    ("a.par", "cut { center-mag=0/0/1", "no closing brace"),
    ("a.txt", KFR, ".kfr, .f3.toml or .par"),
])
def test_bad_files_are_refused(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    assert message in run("import", name, status=2, cwd=tmp_path).stderr
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_files_are_replaced_only_by_force(tmp_path):
    (tmp_path / "a.f3.toml").write_text(TOML)
    (tmp_path / "a.json").write_text("mine")
    assert "--force" in run("import", "a.f3.toml", status=2, cwd=tmp_path).stderr
    assert (tmp_path / "a.json").read_text() == "mine"
    run("import", "a.f3.toml", "-o", "a.f3.toml", "--force", status=2, cwd=tmp_path)
    run("import", "a.f3.toml", "--force", cwd=tmp_path)
    printed = run("import", "a.f3.toml", "-o", "-", cwd=tmp_path).stdout
    assert (tmp_path / "a.json").read_text() == printed
