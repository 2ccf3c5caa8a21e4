"""docs/validation.md: every figure comes from the files in cases/, through the public library."""

import csv
from math import pi

import ht

import finrate
from finrate.physics.bundle.solver.layout import lay_out
from finrate.physics.bundle.solver.march import effectiveness
from tests import peers
from tests.pages import banks, handbooks, heaters, hydrates, mixtures, table
from tests.pages.summary import summary
from tests.support import (
    BOOK,
    CASES,
    HOT_BOND,
    INCH,
    REPORT_34,
    US_COEFFICIENT,
    US_CONDUCTIVITY,
    at,
    codes,
)

TUBES = ["bimetal-0.02", "bimetal-0.03", "bimetal-0.04", "bimetal-0.05", "all-aluminum"]
EACH_TUBE = str(REPORT_34 / "tubes/{tube}.yaml")


def compared(rows, source="printed"):
    """Each row is: what, the other value as it was printed, ours, and why they part."""
    lines = []
    for what, printed, ours, *why in rows:
        decimals = len(printed.partition(".")[2]) + (source == "printed")
        difference = f"{100 * (ours / float(printed) - 1):+z.1f} %"
        lines.append([what, printed, f"{ours:z.{decimals}f}", difference, "".join(why)])
    return table(["figure", source, "finrate", "difference", "reason for the difference"], lines)


def data_book():
    book = finrate.rate(BOOK)

    def efficiency(name):
        return finrate.rate(CASES / f"data-book/{name}.yaml")["fin"]["efficiency"]

    rounding = "The book rounds H to 0.437 in, and Φ to three figures."
    return compared(
        [
            ("m", "0.439", book["fin"]["parameter"], rounding),
            ("Φ", "0.919", book["fin"]["efficiency"]),
            ("A_root, ft²/ft", "0.219", book["areas"]["root"]),
            ("A_fin, ft²/ft", "3.62", book["areas"]["fin"]),
            ("R_fin", "0.00827", book["resistances"]["fin"], rounding),
            ("1/R_fin", "121", 1 / book["resistances"]["fin"]),
            (
                "Φ in 90/10 copper-nickel",
                "0.730",
                efficiency("copper-nickel"),
                "The book gives no conductivity; we take 26.",
            ),
            (
                "Φ at h_o = 20",
                "0.862",
                efficiency("high-coefficient"),
                "An error in the book: its own equation gives 0.850.",
            ),
            (
                "Φ with fins tapered 2 to 1",
                "0.919",
                efficiency("tapered"),
                "The book says only that taper helps slightly.",
            ),
        ]
    )


def hot_bond(changes):
    return finrate.rate(HOT_BOND, set=changes)["bond"]


def bond_calibration():
    def uniform(temperature, changes):
        return hot_bond(
            {"inside.temperature": temperature, "outside.temperature": temperature} | changes
        )

    pressed = uniform(70, {"bond.contact_pressure": 400, "liner.material": "stainless-304"})
    return compared(
        [
            ("R_b at 400 psi and 70 °F", "0.00005", pressed["resistance"]),
            ("R_b as contact is lost, at 207 °F", "0.0002", uniform(207, {})["resistance"]),
        ]
    )


def bond_evidence():
    low, high = (hot_bond({"outside.film_coefficient": film}) for film in (5, 10))
    rows = [
        ("R_b at h_o = 5", "0.003", low["resistance"]),
        ("R_b at h_o = 10", "0.002", high["resistance"]),
    ]
    shares = f"{100 * low['share']:.0f} and {100 * high['share']:.0f} %"
    return (
        f"{compared(rows)}\n\nThe bond is {shares} of the total resistance; the book says 10 to"
        " 25 %."
    )


def bond_sensitivity():
    changes = {
        "as in the case": {},
        "h_i 100": {"inside.film_coefficient": 100},
        "h_i 500": {"inside.film_coefficient": 500},
        "release at 200 °F": {"bond.release_temperature": 200},
        "release at 215 °F": {"bond.release_temperature": 215},
        "400 psi as made, in place of a release temperature": {"bond.contact_pressure": 400},
        "2.25 in fins, 11 to the inch": {"fins.diameter": 2.25, "fins.density": 11},
        "a 3/4 in liner, with fins of the same height": {
            "tube.root_diameter": 0.83,
            "liner.outside_diameter": 0.75,
            "fins.height": 0.46,
        },
        "a 304 stainless liner": {"liner.material": "stainless-304"},
    }
    rows = []
    for name, change in changes.items():
        bonds = [hot_bond(change | {"outside.film_coefficient": film}) for film in (5, 10)]
        rows.append([name, *(f"{b['resistance']:.4f} ({100 * b['share']:.0f} %)" for b in bonds)])
    return table(["input", "R_b and its share, h_o = 5", "h_o = 10"], rows)


def steam_against_water():
    """The model on the report's 0.03 in tube, at the middle of each series of runs."""
    tube, rows = REPORT_34 / "tubes/bimetal-0.03.yaml", []
    cold = {"outside.temperature": 182, "inside.temperature": 72, "inside.film_coefficient": 2100}
    steam = {"outside.temperature": 151, "inside.temperature": 256, "inside.film_coefficient": 1300}
    for pressure in (100, 400, 1000):
        results = [
            finrate.rate(tube, set=test | {"bond.contact_pressure": pressure})["bond"]["resistance"]
            for test in (cold, steam)
        ]
        order = "agrees" if results[1] < results[0] else "disagrees"
        rows.append(
            [f"the model, made at {pressure} psi", *(f"{1e6 * r:.0f}" for r in results), order]
        )
    return table(
        ["10⁶ R_b", "cold water inside", "steam at 25 psig inside", "order"],
        [["printed", 148, 68, ""], *rows],
    )


def printed_runs(name):
    lines = (REPORT_34 / name).read_text("utf-8").splitlines()[1:]
    return {row["run"]: row for row in csv.DictReader(lines)}


def deviations(groups, printed, fields):
    rows = []
    runs = [run for group in groups for run in group["runs"]]
    for label, field, column, why in fields:
        parts = sorted(
            (abs(run[field] / float(printed[run["run"]][column]) - 1), run["run"]) for run in runs
        )
        worst = f"{100 * parts[-1][0]:.1f} % (run {parts[-1][1]})"
        rows.append([label, len(runs), f"{100 * parts[len(parts) // 2][0]:.2f} %", worst, why])
    return table(
        ["figure", "runs", "median difference", "largest", "reason for the difference"], rows
    )


def water_groups():
    return finrate.wilson(
        REPORT_34 / "water-runs.csv", group=["tube", "series"], case=EACH_TUBE, mean="arithmetic"
    )


def steam_groups():
    return finrate.steam(
        REPORT_34 / "steam-runs.csv", group=["tube", "nominal pressure"], case=EACH_TUBE
    )


def samples():
    run = next(r for group in water_groups() for r in group["runs"] if r["run"] == "93")
    steam = finrate.steam(
        REPORT_34 / "steam-run-54.csv", case=REPORT_34 / "tubes/bimetal-0.03.yaml"
    )[0]["runs"][0]
    rows = []
    for tube, printed in zip(TUBES, ["3.709", "3.781", "3.705", "3.684", "3.538"], strict=True):
        areas = finrate.rate(REPORT_34 / f"tubes/{tube}.yaml")["areas"]
        rows.append((f"A_o of {tube}, ft²/ft", printed, areas["bare"] + areas["fin"]))
    return compared(
        [
            *rows,
            ("Run 93: duty", "130000", run["duty"], "The report takes c_p as 1."),
            ("Run 93: 10⁴ y", "8.45", 1e4 * run["y"]),
            ("Run 93: 10⁴ x", "4.62", 1e4 * run["x"]),
            ("Run 93: U", "55.7", run["overall_coefficient"]),
            ("Run 54: condensate, lb/hr", "102.0", steam["condensate_flow"]),
            ("Run 54: ΔH, Btu/lb", "977.1", steam["enthalpy_change"]),
            ("Run 54: ΔT", "105.6", steam["temperature_difference"]),
            ("Run 54: U", "44.5", steam["overall_coefficient"]),
        ]
    )


def run_tables():
    water = [
        (
            "Table V: ΔT",
            "temperature_difference",
            "printed difference [F]",
            "In runs 71 to 74 and 94 it is about 1 °F from the run's own temperatures.",
        ),
        (
            "Table V: velocity",
            "velocity",
            "printed velocity [ft/s]",
            "Run 129's is out of line with its flow.",
        ),
        ("Table V: duty", "duty", "printed duty [Btu/hr]", "Run 110's is printed low."),
        (
            "Table V: U",
            "overall_coefficient",
            "printed U [Btu/hr ft2 F]",
            "Run 89's and many of the 0.02 in tube's are printed 1 to 2 % low.",
        ),
    ]
    steam = [
        (
            "Table IV: U",
            "overall_coefficient",
            "printed U [Btu/hr ft2 F]",
            "Some printed values do not follow from their own duty and ΔT.",
        )
    ]
    first = deviations(water_groups(), printed_runs("water-runs.csv"), water)
    return (
        first
        + "\n"
        + deviations(steam_groups(), printed_runs("steam-runs.csv"), steam).split("\n", 2)[2]
    )


def steam_means():
    means = {group["group"]: group["mean"]["overall_coefficient"] for group in steam_groups()}
    printed = {
        25: ["46.4", "44.6", "44.7", "46.1", "46.7"],
        35: ["49.5", "48.9", "46.8", "49.5", "50.75"],
    }
    performance = {25: ["99.4", "95.5", "95.7", "98.6"], 35: ["97.5", "96.2", "92.1", "97.5"]}
    why = {"bimetal-0.04, 25": "Not the mean of its printed runs, which is 44.1."}
    why |= {
        f"bimetal-0.02, {p}": "This tube's printed U is about 1 % low throughout." for p in printed
    }
    rows = []
    for pressure, values in printed.items():
        for tube, value in zip(TUBES, values, strict=True):
            name = f"{tube}, {pressure}"
            rows.append((f"Table VI: U of {name} psig", value, means[name], why.get(name, "")))
    for pressure, values in performance.items():
        study = finrate.bond(REPORT_34 / f"printed-steam-{pressure}.yaml")
        for each, value in zip(study["specimens"], values, strict=True):
            rows.append(
                (f"Table VII: {each['name']}, {pressure} psig, %", value, 100 * each["performance"])
            )
    return compared(rows)


def intercepts():
    printed = ["4.9", "6.4", "4.92", "5.2", "5.1", "4.18", "5.1"]
    rows = []
    for group, value in zip(water_groups(), printed, strict=True):
        bends = any("curvature" in text for text in group["warnings"])
        why = (
            f"Standard error {1e4 * group['fit']['intercept_error']:.2f}."
            + " The plot bends." * bends
        )
        rows.append((f"10⁴/UA of {group['group']}", value, 1e4 * group["fit"]["intercept"], why))
    (fast,) = finrate.wilson(
        REPORT_34 / "water-runs.csv",
        select=["tube=all-aluminum", "series=cold"],
        min_flow=4000,
        mean="arithmetic",
    )
    rows.append(
        (
            "all-aluminum, cold, above 4000 lb/hr",
            "4.18",
            1e4 * fast["fit"]["intercept"],
            "The report's line follows the runs at high flow.",
        )
    )
    return compared(rows)


def both_forms():
    rows = []
    usual, modified = (
        finrate.wilson(REPORT_34 / "water-runs.csv", group=["tube", "series"], modified=each)
        for each in (False, True)
    )
    for first, second in zip(usual, modified, strict=True):
        fits = first["fit"], second["fit"]
        cells = [f"{1e4 * f['intercept']:.2f} ± {1e4 * f['intercept_error']:.2f}" for f in fits]
        change = fits[1]["intercept"] / fits[0]["intercept"] - 1
        bends = ["yes" if "curvature" in codes(each) else "no" for each in (first, second)]
        rows.append([first["group"], *cells, f"{100 * change:+.1f} %", ", ".join(bends)])
    return table(
        ["10⁴/UA", "Report 34's form", "`--modified`", "difference", "bends, by each"], rows
    )


def printed_bonds():
    studies = {
        "printed-intercepts": ("cold water", ["138", "148", "185", "158"]),
        "printed-intercepts-warm": ("warm water", ["230"]),
        "printed-steam-25": ("25 psig", ["10", "68", "66", "13"]),
        "printed-steam-35": ("35 psig", ["35", "51", "115", "35"]),
    }
    why = {
        ("cold water", n): "Appendix F takes the liner's mean area as 0.290 for 0.251, and rounds."
        for n in (1, 2, 3)
    }
    why["25 psig", 3] = "An error in the report: Table VI's own values give 19.6."
    results = {name: finrate.bond(REPORT_34 / f"{name}.yaml") for name in studies}
    cold, warm = results["printed-intercepts"], results["printed-intercepts-warm"]
    tubes = [*cold["specimens"], cold["reference"], warm["reference"]]
    names = [*(f"{tube}, cold" for tube in TUBES), "all-aluminum, warm"]
    printed = ["97.6", "95.5", "92.2", "95.0", "121.0", "99.3"]
    rows = [
        (f"U at infinite flow, {name}", value, tube["overall_coefficient"])
        for name, value, tube in zip(names, printed, tubes, strict=True)
    ]
    for name, value, study in ("cold", "142", cold), ("warm", "113", warm):
        rows.append(
            (f"Effective h_o, {name}", value, study["reference"]["effective_film_coefficient"])
        )
    for name, (label, values) in studies.items():
        for n, (each, value) in enumerate(zip(results[name]["specimens"], values, strict=True)):
            rows.append(
                (
                    f"10⁶ R_b of {each['name']}, {label}",
                    value,
                    1e6 * each["young"]["resistance"],
                    why.get((label, n), ""),
                )
            )
    return compared(rows)


def bonds_from_runs():
    def cell(result):
        error = f" ± {1e6 * result['error']:.0f}" if result["error"] else ""
        return f"{1e6 * result['resistance']:z.0f}{error}"

    rows = []
    for label, name, slopes in [
        ("printed intercepts", "printed-intercepts", "shared"),
        ("cold runs, shared slope", "water-cold", "shared"),
        ("cold runs, separate slopes", "water-cold", "separate"),
        ("steam runs, 25 psig", "steam-25", "shared"),
        ("steam runs, 35 psig", "steam-35", "shared"),
    ]:
        specimens = finrate.bond(REPORT_34 / f"{name}.yaml", slopes=slopes, mean="arithmetic")[
            "specimens"
        ]
        for method in ("young", "network"):
            if specimens[0][method]:
                rows.append([f"`{method}`, {label}", *(cell(each[method]) for each in specimens)])
    return table(["10⁶ R_b", "0.02 in", "0.03 in", "0.04 in", "0.05 in"], rows)


def report_41():
    printed = {
        "I": ("228.2", "227.7", "213.6", "92.0", "96", "9.25", "4.32"),
        "II": ("228.0", "227.1", "187.8", "85.0", "89", "43.4", "3.46"),
        "III": ("227.7", "227.1", "187.7", "85.0", "96", "8.68", "11.2"),
    }
    balance, tip = "Breaks the energy balance; see above.", "h_o = 10 cannot cool a tip so far."
    why = {
        "I": [
            "",
            "",
            "A coarse grid: four nodes along the fin.",
            "Caused by the coarse grid.",
            "Read off a chart.",
            "Caused by the coarse grid.",
            "The report compares efficiencies that are not alike.",
        ],
        "II": [
            balance,
            balance,
            balance,
            balance,
            "Read off a chart.",
            balance,
            "The report compares efficiencies that are not alike.",
        ],
        "III": [
            "",
            "",
            tip,
            "Caused by that tip temperature.",
            "Read off a chart.",
            "Caused by that tip temperature.",
            "Caused by that tip temperature.",
        ],
    }
    figures = [
        ("inside wall, °F", "temperatures.inside_wall", 1),
        ("fin base, °F", "temperatures.fin_base", 1),
        ("outermost node or tip, °F", "temperatures.fin_tip", 1),
        ("fin efficiency, %", "fin.efficiency", 100),
        ("Gardner's efficiency, %", "fin.gardner_efficiency", 100),
        ("effective h_o", "effective_film_coefficient", 1),
        ("loss to crowding, %", "crowding_loss", 100),
    ]
    rows, tube = [], []
    for name, values in printed.items():
        case = CASES / f"report-41/analysis-{len(name)}.yaml"
        planar, round_tube = finrate.field(case, planar=True), finrate.field(case)
        for (label, path, scale), value, reason in zip(figures, values, why[name], strict=True):
            rows.append((f"{name}: {label}", value, scale * at(planar, path), reason))
        tube.append(
            [
                name,
                f"{round_tube['heat_per_length']:.0f}",
                f"{100 * round_tube['fin']['efficiency']:.1f}",
                f"{100 * round_tube['crowding_loss']:.2f}",
            ]
        )
    header = ["analysis", "Btu/hr ft", "fin efficiency, %", "loss to crowding, %"]
    return f"{compared(rows)}\n\nA real tube is axisymmetric, and gives:\n\n{table(header, tube)}"


def peer_libraries():
    exact = finrate.rate(BOOK, set={"method.fin_efficiency": "bessel"})["fin"]["efficiency"]
    kern = ht.fin_efficiency_Kern_Kraus(
        INCH, 1.875 * INCH, 0.015 * INCH, 110 * US_CONDUCTIVITY, 10 * US_COEFFICIENT
    )
    rows = [("Bessel fin efficiency, ht", f"{kern:.6f}", exact)]
    for name in ("briggs-young", "esdu", "ganguli"):
        (ours, theirs), drops = peers.air_side(name)
        rows.append((f"h_o by {name}, ht, W/m² K", f"{theirs:.2f}", ours))
    rows.append(("Air pressure drop by ESDU, ht, Pa", f"{drops[1]:.2f}", drops[0]))
    ours, theirs = peers.tube_side()
    rows.append(("h_i by Gnielinski, ht on CoolProp's water", f"{theirs:.0f}", ours))
    for count, passes in (1, 1), (4, 1), (2, 2), (4, 2), (4, 4), (6, 2):
        theirs = 2 * ht.temperature_effectiveness_air_cooler(2.0, 1.0, count, passes)
        ours = effectiveness(lay_out(count, passes), 2.0, 0.5)
        why = {
            (4, 4): "ht 1.2.0's formula for this layout is wrong.",
            (6, 2): "ht treats it as 4 rows.",
        }
        rows.append(
            (
                f"Effectiveness, rows/passes {count}/{passes}, ht",
                f"{theirs:.4f}",
                ours,
                why.get((count, passes), ""),
            )
        )
    worst = ", ".join(
        f"{name.replace('_', ' ')} {100 * value:.2f} %"
        for name, value in peers.air_deviations().items()
    )
    return (
        f"{compared(rows, 'peer')}\n\nFrom −40 to 550 °C, the built-in air is within this of"
        f" CoolProp: {worst}."
    )


def validation_page():
    second = finrate.field(CASES / "report-41/analysis-2.yaml", planar=True)
    delivered = 1000 * pi * 1.04 / 12 * (240 - 228)
    shed = (
        43.4
        * second["heat_per_length"]
        / second["overall_coefficient"]["outside"]
        / 140
        * (228 - 100)
    )
    return f"""# Validation

{summary()}

Agreement with a worked example or with another library shows that the equations are coded
correctly. It does not show that they describe your tube. One table on this page is **calibration**,
and is marked so; we fitted nothing to any other table.

`make validation` writes this page from [cases/](../cases). Units are inches, °F, Btu, hr and ft
unless a row says otherwise. "Printed" means the value in the publication, and "film" means the heat
transfer coefficient on one side. [Methods](methods.md#rating) defines the symbols, and
[lists the publications](methods.md#sources).

## Banks of tubes

The table gives the mean error of each correlation against measured tube banks, in %, with the
largest error in brackets. The default correlation for each bank is in bold.

{banks.scoreboard()}

<img src="images/banks.png" width="700" alt="Predicted against measured Nu and f">

- The banks named CF are Kays and London's. We take them as 6 rows deep. Their
  [data points](../cases/published/banks.csv) are as transcribed in PMilten's genHEX, with two
  exceptions: CF-8.8-1.0J(B) is from the curve fit in NREL's System Advisor Model, and CF-7.0-5/8J
  is one point that Incropera and DeWitt read from a chart.
- Holfeld's bank is geometry 1 of a doctoral thesis (NTNU, 2016), as quoted in KaloriDev's
  kalkalori. For this bank, ESCOA's correction for the fin temperature is left out.
- **Every figure is independent evidence, with two exceptions.** The default friction correlation
  was chosen by its result on CF-8.8-1.0J(B), and Genić's was fitted to banks such as Kays and
  London's.
- The CF-8.72 banks have a root diameter of 10 mm. For such small tubes, the default friction
  correlation gives a warning, which suggests Genić's.
- The intervals of `--uncertainty` contain {banks.held("film")} measured film coefficients, and
  {banks.held("friction")} friction factors. [Their widths](doubts.md#doubts-of-the-methods)
  were set from these same errors, so this is not an independent test.
- The table has no in-line bank and no bank with wet fins.

### Whole heaters

TST's catalogue gives power laws for its KSk bimetal air heaters, and says that they were fitted to
thermal tests. It prints no test points. G is the mass velocity of the air over the face area, in
kg/m² s, and w is the water velocity in m/s. K is the overall heat transfer coefficient. It is based
on 0.734 m² for each metre of tube, and on the arithmetic mean temperature difference.

| rows | K, W/m² K | air pressure drop, Pa |
| --- | --- | --- |
| 3 | 29.3 G^0.437 w^0.168 | 6.05 G^1.832 |
| 4 | 25.5 G^0.496 w^0.160 | 8.63 G^1.833 |

These are finrate's errors for [that heater](../cases/published/ksk-air-heater.yaml), for G from 2
to 7 and w from 0.7 to 1.1, with air at {heaters.AIR} °C and water at {heaters.WATER} °C.

{heaters.compared()}

We assumed the root diameter, the fin thickness, an equilateral tube layout, four passes side by
side and no bond resistance. We fitted nothing to these laws. The pressure drops leave out the
acceleration of the air. Thinner fins would lower every pressure drop. The tubes are under 19 mm in
diameter, so the default friction correlation gives a warning, which suggests Genić's.

### Textbook examples

These examples were calculated with other correlations; they are not measurements. The cases are in
[cases/published](../cases/published). We took all of them from secondary sources.

{banks.examples()}

## The data book's example

{data_book()}

## Predicted bond

### Calibration: not evidence

The equation for the bond resistance R_b has two constants. They were set from these two values in
the data book, so the agreement here proves nothing.

{bond_calibration()}

### Evidence

The data book's hot case has fluids at 1000 and 200 °F. Its values were computed, not measured, and
the book gives neither the tube nor h_i. [Our case](../cases/data-book/hot-bond.yaml) assumes a 1 in
carbon-steel liner and h_i = 300. Its release temperature, at which contact is lost, is 207 °F, the
middle of the book's range.

{bond_evidence()}

This table shows how the result depends on the inputs that the book does not give:

{bond_sensitivity()}

### Steam against cold water

Report 34 found a lower R_b with steam inside the tube than with cold water. It gives no contact
pressure, so we run the model at three contact pressures as manufactured. We use the tube with the
0.03 in root wall, with h_o = 289, and with h_i = 2100 for water and 1300 for steam. These
coefficients give roughly the measured U.

{steam_against_water()}

The model agrees that R_b is lower with steam, but it does not reproduce the values. When heat flows
into the tube, any gap tends to widen itself. So within a plausible range of contact pressures, the
cold-water value runs from far above the measured one to far below it. finrate warns of this
whenever a bond is open and heat flows inwards.

## Report 34

The report bases its temperature difference ΔT on the arithmetic mean water temperature, not on the
LMTD. So this section uses `--mean arithmetic`. The size in a tube's name is its root wall
thickness.

### Sample calculations

{samples()}

### Runs

{run_tables()}

### Steam means

We calculate Table VI from the test runs, and Table VII from the means that the report prints.

{steam_means()}

### Wilson intercepts

The report's intercepts come from lines that were drawn by eye. finrate's come from a least-squares
fit through all the runs.

{intercepts()}

The next table fits the same runs with both [forms of the Wilson plot](methods.md#wilson-plots),
using the LMTD. Each ± is a standard error. The modified form lowers every intercept a little, and
it does not straighten the plots that bend. We have no measured runs with a glycol or an oil. For
those fluids, the tests show only that runs simulated with Sieder and Tate's correlation give back
their known intercept, within 1 %.

{both_forms()}

### Tables VIII and IX, from the printed intercepts and means

{printed_bonds()}

Table VIII prints the 0.03 in tube's area as 21.85 ft²; Appendix A's 21.247 is right, and is used.

### Bond resistance from the runs themselves

The choice of [method](methods.md#bond-studies) changes R_b more than the root wall thickness does.
In water these fins are only about 42 % efficient. `young` assumes the same fin efficiency for every
tube, so it mistakes a thinner fin for a worse bond. Each ± is the standard error of the fit alone.

{bonds_from_runs()}

## Report 41

**The report says that the crowding of heat flow at the fin base costs 4 % and 11 %. A converged
solution gives 0.3 to 1 %.** Each of the report's three analyses has a fault:

- Analysis I measures its loss against a fin efficiency of 96 %, read from a chart. Gardner's
  solution is 94 % for the plane fin that the report solves, and 92 % for the annular fin.
- Analysis II breaks the energy balance. It keeps the wall at 228 °F. At that temperature, the
  inside film delivers {delivered:.0f} Btu/hr ft to the wall, but the report's own effective
  coefficient removes {shed:.0f} Btu/hr ft from it.
- Analysis III has a fin tip at 188 °F, and h_o = 10 cannot cool the tip so far.

The report treats the tube as flat (planar), so this table is from `finrate field --planar`.

{report_41()}

## Mixtures' viscosity and conductivity

For four refrigerant blends and for air, CoolProp has dedicated correlations that were fitted to
measurements. The table compares finrate's [mixing rule](methods.md#mixtures) with them. The rule
uses only the data of the pure components. Each cell is the range of its error over the listed
states. Nothing was fitted to these data.

{mixtures.blends()}

## Fluid data

Every pure fluid is compared with the fits of Perry's handbook and the VDI Heat Atlas, as the
`chemicals` package has them: its liquid at 25 and 60 °C, or at 0.7 of its critical temperature,
and its thin vapour at 100 °C.

{handbooks.summary()}

The pentanes are the commonest of these: the viscosity of n-pentane is 21 % low, and that of
cyclopentane 24 %. Where only one handbook has a fluid, that handbook may be at fault. The remaining
pure fluids, and the oils and solutions, are held only to the bounds of their kind, which show a
wrong factor but not an error of a third. Two fits are outside them, and are serious findings:
`INCOMP::HFE`, and `INCOMP::MMG` above 21 %.

## Hydrates

Each cell is the hydrate point in °C by Klauda and Sandler's model, as computed with Kunneman and
Sum's p2f-hydratecalc, and then finrate's error in K. That model is within 0.4 K of the measured
points that come with it for the first gas. The gas with nitrogen has our rough estimate, and the
others have Towler and Mokhatab's equation. With more propane that equation is up to 4.7 K low, so
finrate warns of any margin under 5 K.

{hydrates.compared()}

## Other libraries

The air and tube sides are those of [from-flows.yaml](../cases/tubes/from-flows.yaml) in four rows.
The effectiveness is that of the tube side, at C_tube/C_air = 0.5 and UA/C_tube = 2, where C is the
heat capacity rate. The independent cell-by-cell models, for viscous oil, CO₂ and condensers, are in
[the tests](../tests/physics/bundle/test_cells.py).

{peer_libraries()}
"""
