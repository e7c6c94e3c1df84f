"""Peak pressure of stored grain on a silo wall in an earthquake. Written by `silofit export`.

    python silo_pressure.py --radius 6 --unit-weight 8 --pga 0.4 --phi 28 --mu 0.4

or import `peak_pressure`. DATA["about"] and DATA["notices"] give the units, ranges and provenance.
For another concrete silo than the fitted one, import `estimate`.
"""

import argparse
import math
import sys
import warnings
from types import SimpleNamespace

# A piece is: least and greatest v; least and greatest h_m; the coefficients of 1, v and v^2; and what each
# of those gains from h_m = 0 to 1. The first piece that covers a point applies.
DATA = {'about': ['P_max = C_h · C_g · C_φ · C_μ · π² R γ S_a / (4 g)',
           'P_max in kPa: the total peak normal pressure, static plus dynamic. R in m, γ in kN/m³, PGA in g, '
           "φ in degrees. h_m runs from 0 at the foot of the wall to 1 at the fill's surface; the station "
           "hopper is at half the hopper's height.",
           "The hopper's largest pressure, under the transition, has four factors and a margin of its own, "
           "and is never taken below the station's.",
           'Fitted ranges: h_m 0 to 1, pga_g 0.1 to 0.5, phi_deg 25 to 35, mu 0.3 to 0.5.',
           'Reference point: 0.1 g, φ = 28°, μ = 0.4.',
           'Fitted silo: Grain silo of Zhou et al., radius 6 m, unit weight 8 kN/m³, fill 22.5 m up the '
           'wall; of concrete, on a skirt, with a level top. The factors may not apply to another.',
           'Fitted shaking: one horizontal component.', 'Source: Fitted by silofit to pressures.csv.',
           'Records: el-centro, nga-178, shw2-stand-in, combined by their mean.',
           "silofit 0.1.0; table's SHA-256 af29fdfae43ccbea7db0a31ec639b8eb67d4bcae7bd05701e0aea5be457b60b4.",
           'Margin of the paper form: × 1.166 covers 95 % of the 258 simulated peaks. The worst is 1.30 '
           'times the plain formula, at station 0.75, 0.3 g, φ = 28°, μ = 0.4.',
           'Margin of the refined form: × 1.146 covers 95 % of the 258 simulated peaks. The worst is 1.27 '
           'times the plain formula, at station 0.5, 0.4 g, φ = 28°, μ = 0.4.',
           'Margin under the transition: × 1.238 covers 95 % of the 43 simulated peaks. The worst is 1.28 '
           'times the plain formula, at station transition, 0.4 g, φ = 25°, μ = 0.3.'],
 'notices': ['shw2-stand-in is a synthetic stand-in, not the real shw2. To use the real shw2, export SHW2 '
             'from your design software as SHW2.txt and put it in a ground_motions/ folder beside the study, '
             'or in the folder that records_dir names.',
             'The concrete is a rotating-crack model, a substitute for damaged plasticity. Its curves under '
             'loading agree with a copy of GB 50010 Appendix C. Its unloading and its crushing energy were '
             'not checked against a source.',
             'The silo itself collapses from 0.6 g (record shw2-stand-in, φ = 28°, μ = 0.4). It did not '
             'collapse at 0.5 g, and may collapse anywhere between the two.',
             'It collapsed in 9 of the 60 cases. Such a case keeps only its peaks before the collapse. No '
             'case from 0.6 g up is used in the combined pressures, the fit, its margin or the code check. '
             'The tables give those cases the role excluded. That includes 8 without collapse, because using '
             'only such cases would bias the result.',
             "The standing levels are too few for the paper's upper pieces of C_g, so it is fitted with "
             'straight lines, up to 0.5 g.'],
 'defaults': {'form': 'paper', 'margin': False, 'sa': 'reference'},
 'fitted': {'radius_m': 6.0, 'unit_weight_kn_m3': 8.0, 'pga_g': 0.1, 'phi_deg': 28.0, 'mu': 0.4},
 'stations': ['hopper', '0', '0.25', '0.5', '0.75', '1'],
 'readings': ['reference'],
 'margins': {'paper': 1.166, 'refined': 1.146},
 'transition_margin': 1.238,
 'limits': {'radius_m': [0.05, 100],
            'unit_weight_kn_m3': [1, 100],
            'pga_g': [0.001, 3],
            'phi_deg': [2, 80],
            'mu': [0, 2]},
 'ranges': {'h_m': [0.0, 1.0], 'pga_g': [0.1, 0.5], 'phi_deg': [25.0, 35.0], 'mu': [0.3, 0.5]},
 'collapse_pga_g': 0.6,
 'range_slack': 1e-09,
 'likeness': 0.1,
 'variables': {'c_h': 'h_m', 'c_g': 'pga_g', 'c_phi': 'phi_deg', 'c_mu': 'mu'},
 'forms': {'paper': {'c_h': {'hopper': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 8.528963936053, 0.0, 0.0, 0.0,
                                         0.0, 0.0]],
                             'wall': [[-1000000000.0, 0.25, 0.0, 1.0, 4.060539312218, -1.522497137047, 0.0,
                                       0.0, 0.0, 0.0],
                                      [0.25, 0.75, 0.0, 1.0, 4.008381418461, -0.7775106184981, -2.14541977408,
                                       0.0, 0.0, 0.0],
                                      [0.75, 1000000000.0, 0.0, 1.0, 3.311941819264, -1.457989316795, 0.0,
                                       0.0, 0.0, 0.0]],
                             'transition': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 10.63838654517, 0.0, 0.0,
                                             0.0, 0.0, 0.0]]},
                     'c_g': {'hopper': [[-1000000000.0, 0.4, 0.0, 1.0, 0.8875844834682, 1.124155165318, 0.0,
                                         0.0, 0.0, 0.0],
                                        [0.4, 1000000000.0, 0.0, 1.0, 0.9475258488653, 0.9743017518254, 0.0,
                                         0.0, 0.0, 0.0]],
                             'wall': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 0.7698688090111, 2.301311909889,
                                       0.0, -0.04237592468603, 0.4237592468603, 0.0]],
                             'transition': [[-1000000000.0, 0.4, 0.0, 1.0, 0.8573110408645, 1.426889591355,
                                             0.0, 0.0, 0.0, 0.0],
                                            [0.4, 1000000000.0, 0.0, 1.0, 0.7906936576974, 1.593433049273,
                                             0.0, 0.0, 0.0, 0.0]]},
                     'c_phi': {'hopper': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 0.6545093843681,
                                           0.01904992021879, -0.0002396774878752, 0.0, 0.0, 0.0]],
                               'wall': [[-1000000000.0, 30.0, 0.0, 1.0, 1.562968778135, -0.02278757784707,
                                         9.576964487662e-05, 0.0, 0.0, 0.0],
                                        [30.0, 1000000000.0, 0.0, 1.0, 1.463008555573, -0.01658248108205, 0.0,
                                         0.0, 0.0, 0.0]],
                               'transition': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 0.1368464821706,
                                               0.03492601120699, -0.0001463964234265, 0.0, 0.0, 0.0]]},
                     'c_mu': {'hopper': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 1.337844831853,
                                          -0.8446120796333, 0.0, 0.0, 0.0, 0.0]],
                              'wall': [[-1000000000.0, 1000000000.0, 0.0, 0.6, 1.183508445174,
                                        -0.5096382345601, 0.1271678040645, 0.0, 0.0, 0.0],
                                       [-1000000000.0, 1000000000.0, 0.6, 0.7, 1.892480305555,
                                        -2.587270615269, 0.8901746284514, -1.181619767303, 3.462720634514,
                                        -1.271678040645],
                                       [-1000000000.0, 1000000000.0, 0.7, 1.0, 1.227442239966,
                                        -0.5686055999144, 0.0, -0.231565387889, 0.5789134697225, 0.0]],
                              'transition': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 1.612614157063,
                                              -1.531535392658, 0.0, 0.0, 0.0, 0.0]]}},
           'refined': {'c_h': {'hopper': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 8.528963936053, 0.0, 0.0,
                                           0.0, 0.0, 0.0]],
                               'wall': [[-1000000000.0, 0.25, 0.0, 1.0, 4.060539312218, -1.522497137047, 0.0,
                                         0.0, 0.0, 0.0],
                                        [0.25, 0.75, 0.0, 1.0, 4.008381418461, -0.7775106184981,
                                         -2.14541977408, 0.0, 0.0, 0.0],
                                        [0.75, 1000000000.0, 0.0, 1.0, 3.311941819264, -1.457989316795, 0.0,
                                         0.0, 0.0, 0.0]],
                               'transition': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 10.63838654517, 0.0,
                                               0.0, 0.0, 0.0, 0.0]]},
                       'c_g': {'hopper': [[-1000000000.0, 0.4, 0.0, 1.0, 0.8875844834682, 1.124155165318, 0.0,
                                           0.0, 0.0, 0.0],
                                          [0.4, 1000000000.0, 0.0, 1.0, 0.9475258488653, 0.9743017518254, 0.0,
                                           0.0, 0.0, 0.0]],
                               'wall': [[-1000000000.0, 1000000000.0, 0.0, 0.25, 0.765397686197,
                                         2.34602313803, 0.0, 0.07647810697322, -0.7647810697322, 0.0],
                                        [-1000000000.0, 1000000000.0, 0.25, 0.5, 0.8092520791251,
                                         1.907479208749, 0.0, -0.0989394647392, 0.989394647392, 0.0],
                                        [-1000000000.0, 1000000000.0, 0.5, 0.75, 0.9632646377128,
                                         0.3673536228718, 0.0, -0.4069645819147, 4.069645819147, 0.0],
                                        [-1000000000.0, 1000000000.0, 0.75, 1.0, 0.3051674465937,
                                         6.948325534063, 0.0, 0.4704983395775, -4.704983395775, 0.0]],
                               'transition': [[-1000000000.0, 0.4, 0.0, 1.0, 0.8573110408645, 1.426889591355,
                                               0.0, 0.0, 0.0, 0.0],
                                              [0.4, 1000000000.0, 0.0, 1.0, 0.7906936576974, 1.593433049273,
                                               0.0, 0.0, 0.0, 0.0]]},
                       'c_phi': {'hopper': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 0.6545093843681,
                                             0.01904992021879, -0.0002396774878752, 0.0, 0.0, 0.0]],
                                 'wall': [[-1000000000.0, 30.0, 0.0, 0.25, 1.611006223678, -0.02030693792523,
                                           -5.409689001431e-05, 0.821644753618, -0.06257224941275,
                                           0.001186706925942],
                                          [30.0, 1000000000.0, 0.0, 0.25, 1.668969897665, -0.02386196709192,
                                           0.0, -0.4401849387145, 0.01508994810994, 0.0],
                                          [-1000000000.0, 30.0, 0.25, 0.5, 1.866053699245, -0.03953767907597,
                                           0.0003073996363291, -0.1985451486515, 0.0143507151902,
                                           -0.0002592791794312],
                                          [30.0, 1000000000.0, 0.25, 0.5, 1.548076459634, -0.01971644866574,
                                           0.0, 0.04338881340925, -0.001492125594763, 0.0],
                                          [-1000000000.0, 30.0, 0.5, 0.75, 1.806600046953, -0.02724834619261,
                                           -5.567136933632e-05, -0.07963784406659, -0.01022795057653,
                                           0.0004668628318996],
                                          [30.0, 1000000000.0, 0.5, 0.75, 1.799593450163, -0.02868493404637,
                                           0.0, -0.4596451676475, 0.01644484516649, 0.0],
                                          [-1000000000.0, 30.0, 0.75, 1.0, 4.366184257339, -0.1684792752226,
                                           0.001723514603181, -3.492416791248, 0.1780799547968,
                                           -0.001905385131457],
                                          [30.0, 1000000000.0, 0.75, 1.0, 2.631881968368, -0.05896376082815,
                                           0.0, -1.569363191921, 0.05681661420887, 0.0]],
                                 'transition': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 0.1368464821706,
                                                 0.03492601120699, -0.0001463964234265, 0.0, 0.0, 0.0]]},
                       'c_mu': {'hopper': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 1.337844831853,
                                            -0.8446120796333, 0.0, 0.0, 0.0, 0.0]],
                                'wall': [[-1000000000.0, 1000000000.0, 0.0, 0.25, 1.163160661459,
                                          -0.3028657089989, -0.2625898616193, 0.3866392679642,
                                          -2.184949027462, 3.045877143879],
                                         [-1000000000.0, 1000000000.0, 0.25, 0.5, 1.392096761287,
                                          -1.321259902912, 0.8525449992388, -0.5291051313476, 1.88862774819,
                                          -1.414662299553],
                                         [-1000000000.0, 1000000000.0, 0.5, 0.75, 1.210871116807,
                                          -0.540871731538, 0.03423484880211, -0.1666538423881,
                                          0.3278514054423, 0.2219580013201],
                                         [-1000000000.0, 1000000000.0, 0.75, 1.0, 1.180724857507,
                                          -0.3350186876216, -0.2919836403661, -0.1264588299886,
                                          0.05338068022037, 0.6569159868777]],
                                'transition': [[-1000000000.0, 1000000000.0, 0.0, 1.0, 1.612614157063,
                                                -1.531535392658, 0.0, 0.0, 0.0, 0.0]]}}}}


def peak_pressure(
    *,
    radius_m: float,
    unit_weight_kn_m3: float,
    pga_g: float,
    phi_deg: float,
    mu: float,
    station: "float | str",
    form: str = DATA["defaults"]["form"],
    sa: str = DATA["defaults"]["sa"],
    margin: bool = DATA["defaults"]["margin"],
    extrapolate: bool = False,
) -> dict:
    """The four factors, the margin and `pressure_kpa` at `station`, which is "hopper" or h_m.

    The hopper also has `transition_kpa`: its largest pressure, under the transition; None if the set has none.
    """
    part = "hopper" if station == "hopper" else "wall"
    inputs = dict(radius_m=radius_m, unit_weight_kn_m3=unit_weight_kn_m3, pga_g=pga_g, phi_deg=phi_deg, mu=mu)
    inputs["h_m"] = 0.0 if part == "hopper" else float(station)
    _check_choices(part, form, sa, margin)
    _check_inputs(inputs, part, extrapolate)
    sa_g = pga_g if sa == "pga" else DATA["fitted"]["pga_g"]
    base_kpa = math.pi**2 * radius_m * unit_weight_kn_m3 * sa_g / 4
    factors = dict(_factors(form, part, inputs), margin=DATA["margins"][form] if margin else 1.0)
    result = dict(factors, pressure_kpa=base_kpa * math.prod(factors.values()))
    if part == "hopper" and DATA["transition_margin"]:
        largest_kpa = base_kpa * math.prod(_factors(form, "transition", inputs).values())
        largest_kpa *= DATA["transition_margin"] if margin else 1.0
        result["transition_kpa"] = max(largest_kpa, result["pressure_kpa"])
    elif part == "hopper":
        result["transition_kpa"] = None
    return result


def _factors(form: str, part: str, inputs: dict) -> dict:
    factors = {}
    for name, variable in DATA["variables"].items():
        factors[name] = _factor(DATA["forms"][form][name][part], inputs[variable], inputs["h_m"])
        if not factors[name] > 0:
            raise ValueError(f"{variable}: the extrapolated {name} is not positive.")
    return factors


def _factor(pieces: list, value: float, h_m: float) -> float:
    for low, high, bottom, top, *terms in pieces:
        if low <= value <= high and bottom <= h_m <= top:
            return sum((terms[power] + terms[power + 3] * h_m) * value**power for power in range(3))
    return math.nan


def _check_choices(part: str, form: str, sa: str, margin: bool) -> None:
    if part == "hopper" and "hopper" not in DATA["stations"]:
        raise ValueError("station: these coefficients were fitted with no hopper.")
    if form not in DATA["forms"]:
        raise ValueError(f"form: expected {' or '.join(DATA['forms'])}, not {form!r}.")
    if sa not in DATA["readings"]:
        raise ValueError(f"sa: expected {' or '.join(DATA['readings'])}, not {sa!r}.")
    if margin and form not in DATA["margins"]:
        raise ValueError("margin: these coefficients have no margin.")


def _check_inputs(inputs: dict, part: str, extrapolate: bool) -> None:
    for name, (low, high) in dict(DATA["limits"], h_m=(0, 1)).items():
        if not low <= inputs[name] <= high:
            raise ValueError(f"{name}: expected {low:g} to {high:g}, not {inputs[name]:g}.")
    slack, collapse_g = DATA["range_slack"], DATA["collapse_pga_g"]
    if collapse_g and inputs["pga_g"] >= collapse_g - slack:
        raise ValueError(f"pga_g: the fitted silo collapses from {collapse_g:g} g, so there is no pressure.")
    for name, (low, high) in DATA["ranges"].items():
        if (name != "h_m" or part == "wall") and not low - slack <= inputs[name] <= high + slack:
            message = f"{name}: {inputs[name]:g} is outside the fitted range, {low:g} to {high:g}."
            if not extrapolate:
                raise ValueError(f"{message} Ask to extrapolate to go on.")
            warnings.warn(f"{message} The result is extrapolated.", stacklevel=3)
    for name in ("radius_m", "unit_weight_kn_m3"):
        fitted = DATA["fitted"][name]
        if abs(inputs[name] / fitted - 1) > DATA["likeness"] + slack:
            message = f"This silo is unlike the fitted one ({name} {inputs[name]:g} against {fitted:g})."
            warnings.warn(message, stacklevel=3)


# The general formula: an estimate for any concrete silo, which does not use the factors above.
GENERAL = {'inputs': {'pga_g': {'symbol': 'pga', 'label': 'PGA (g)', 'example': 0.2, 'may_be_zero': True},
            'diameter_m': {'symbol': 'd', 'label': 'Inner diameter (m)', 'example': 12, 'may_be_zero': False},
            'wall_fill_height_m': {'symbol': 'h',
                                   'label': 'Height of fill against the wall (m)',
                                   'example': 22.5,
                                   'may_be_zero': False},
            'wall_height_m': {'symbol': 'h_w',
                              'label': 'Height of the wall, from its foot (m)',
                              'example': 27,
                              'may_be_zero': False},
            'wall_thickness_m': {'symbol': 't',
                                 'label': 'Wall thickness (m)',
                                 'example': 0.22,
                                 'may_be_zero': False},
            'roof_thickness_m': {'symbol': 't_r',
                                 'label': 'Roof thickness (m); 0 for none',
                                 'example': 0.15,
                                 'may_be_zero': True},
            'skirt_height_m': {'symbol': 'h_s',
                               'label': 'Skirt height (m); 0 on the ground',
                               'example': 8,
                               'may_be_zero': True},
            'skirt_thickness_m': {'symbol': 't_s',
                                  'label': 'Skirt thickness (m); 0 on the ground',
                                  'example': 0.22,
                                  'may_be_zero': True},
            'hopper_height_m': {'symbol': 'h_h',
                                'label': 'Hopper height (m); 0 on the ground',
                                'example': 4.5,
                                'may_be_zero': True},
            'outlet_radius_m': {'symbol': 'r_o',
                                'label': 'Outlet radius (m); 0 on the ground',
                                'example': 1,
                                'may_be_zero': True},
            'hopper_thickness_m': {'symbol': 't_h',
                                   'label': 'Hopper thickness (m); 0 on the ground',
                                   'example': 0.5,
                                   'may_be_zero': True},
            'unit_weight_kn_m3': {'symbol': 'gamma',
                                  'label': 'Unit weight of the fill (kN/m³)',
                                  'example': 8,
                                  'may_be_zero': False},
            'phi_deg': {'symbol': 'phi',
                        'label': 'Internal friction (°)',
                        'example': 28,
                        'may_be_zero': False},
            'mu': {'symbol': 'mu', 'label': 'Wall friction', 'example': 0.4, 'may_be_zero': False},
            'lateral_ratio': {'symbol': 'K',
                              'label': 'K at rest, which is ν / (1 − ν)',
                              'example': 0.25,
                              'may_be_zero': False},
            'fill_modulus_mpa': {'symbol': 'E',
                                 'label': 'Elastic modulus of the fill (MPa)',
                                 'example': 20,
                                 'may_be_zero': False},
            'cohesion_kpa': {'symbol': 'c', 'label': 'Cohesion (kPa)', 'example': 1, 'may_be_zero': True},
            'concrete_modulus_gpa': {'symbol': 'E_c',
                                     'label': 'Elastic modulus of the concrete (GPa)',
                                     'example': 30,
                                     'may_be_zero': False},
            'concrete_mpa': {'symbol': 'f_c',
                             'label': 'Mean compressive strength (MPa)',
                             'example': 28.1,
                             'may_be_zero': False},
            'tensile_mpa': {'symbol': 'f_t',
                            'label': 'Mean tensile strength (MPa)',
                            'example': 2.87,
                            'may_be_zero': False},
            'steel_mpa': {'symbol': 'f_y',
                          'label': 'Mean yield strength of the bars (MPa)',
                          'example': 440,
                          'may_be_zero': False},
            'hoop_bars': {'symbol': 'rho_h',
                          'label': 'Ratio of hoop bars in the wall',
                          'example': 0.01,
                          'may_be_zero': False},
            'base_bars': {'symbol': 'rho_v',
                          'label': 'Ratio of vertical bars at the ground',
                          'example': 0.006,
                          'may_be_zero': False},
            'damping_ratio': {'symbol': 'xi',
                              'label': 'Damping ratio',
                              'example': 0.05,
                              'may_be_zero': False}},
 'raised_inputs': ['skirt_height_m', 'skirt_thickness_m', 'hopper_height_m', 'outlet_radius_m',
                   'hopper_thickness_m'],
 'spectrum': [[0, 1.0], [0.1, 2.25], [0.45, 2.25], [0.5, 2.0464], [0.55, 1.8782], [0.6, 1.7368],
              [0.7, 1.5118], [0.8, 1.3406], [0.9, 1.2057], [1, 1.0967], [1.2, 0.9307], [1.4, 0.8101],
              [1.6, 0.7184], [1.9, 0.6155], [2.25, 0.5286], [3, 0.4948], [4, 0.4498]],
 'longest_period_s': 4.0,
 'places': {'hopper': ['p_0_at_hopper', 'p_at_hopper'],
            'transition': ['p_0_at_transition', 'p_at_transition'],
            '0': ['p_0_at_0', 'p_at_0'],
            '0.25': ['p_0_at_0_25', 'p_at_0_25'],
            '0.5': ['p_0_at_0_5', 'p_at_0_5'],
            '0.75': ['p_0_at_0_75', 'p_at_0_75'],
            '1': ['p_0_at_1', 'p_at_1']},
 'fits': {'ground': {'coefficients': {'a_1': 18.207,
                                      'a_2': 1.0,
                                      'a_3': 8.168,
                                      'a_4': 2.125,
                                      'a_5': 1.041,
                                      'a_6': 0.03,
                                      'J_at_0': 1.025,
                                      'J_slenderness_at_0': 0.039,
                                      'J_mu_at_0': 0.084,
                                      'J_k_act_at_0': -0.048,
                                      'J_tan_phi_at_0': -0.021,
                                      'J_cohesion_at_0': -0.088,
                                      'J_steepness_at_0': 0.0,
                                      'J_sliding_at_0': 0.0,
                                      'J_at_0_25': 1.039,
                                      'J_slenderness_at_0_25': 0.008,
                                      'J_mu_at_0_25': 0.062,
                                      'J_k_act_at_0_25': 0.003,
                                      'J_tan_phi_at_0_25': -0.049,
                                      'J_cohesion_at_0_25': -0.131,
                                      'J_steepness_at_0_25': 0.0,
                                      'J_sliding_at_0_25': 0.0,
                                      'J_at_0_5': 0.96,
                                      'J_slenderness_at_0_5': 0.021,
                                      'J_mu_at_0_5': 0.036,
                                      'J_k_act_at_0_5': -0.009,
                                      'J_tan_phi_at_0_5': -0.064,
                                      'J_cohesion_at_0_5': -0.196,
                                      'J_steepness_at_0_5': 0.0,
                                      'J_sliding_at_0_5': 0.0,
                                      'J_at_0_75': 0.821,
                                      'J_slenderness_at_0_75': 0.076,
                                      'J_mu_at_0_75': -0.037,
                                      'J_k_act_at_0_75': -0.013,
                                      'J_tan_phi_at_0_75': -0.08,
                                      'J_cohesion_at_0_75': -0.361,
                                      'J_steepness_at_0_75': 0.0,
                                      'J_sliding_at_0_75': 0.0,
                                      'J_at_1': 0.259,
                                      'J_slenderness_at_1': 0.583,
                                      'J_mu_at_1': -0.273,
                                      'J_k_act_at_1': -0.331,
                                      'J_tan_phi_at_1': -0.533,
                                      'J_cohesion_at_1': -2.36,
                                      'J_steepness_at_1': 0.0,
                                      'J_sliding_at_1': 0.0,
                                      'X_at_0': 1.327,
                                      'X_pga_at_0': 1.675,
                                      'X_beta_0_at_0': 0.588,
                                      'X_beta_1_at_0': 0.717,
                                      'X_beta_2_at_0': 0.388,
                                      'X_slenderness_at_0': 0.643,
                                      'X_period_ratio_at_0': -0.131,
                                      'X_stiffness_ratio_at_0': 0.188,
                                      'X_damping_at_0': -0.437,
                                      'X_K_at_0': 0.493,
                                      'X_cohesion_at_0': -0.239,
                                      'Y_at_0': 0.104,
                                      'Y_pga_at_0': 0.407,
                                      'Y_intensity_at_0': 2.089,
                                      'Y_beta_1_at_0': -0.137,
                                      'Y_beta_2_at_0': 0.863,
                                      'Y_slenderness_at_0': 1.018,
                                      'Y_stiffness_ratio_at_0': 0.076,
                                      'Y_bend_cracking_at_0': -1.61,
                                      'Y_hoop_cracking_at_0': 1.606,
                                      'Y_period_ratio_at_0': -0.931,
                                      'Y_K_at_0': 0.372,
                                      'Y_tan_phi_at_0': 0.036,
                                      'Y_cohesion_at_0': -0.067,
                                      'Y_steepness_at_0': 0.0,
                                      'Y_roof_at_0': -0.011,
                                      'X_at_0_25': 0.862,
                                      'X_pga_at_0_25': 1.175,
                                      'X_beta_0_at_0_25': 0.385,
                                      'X_beta_1_at_0_25': 0.428,
                                      'X_beta_2_at_0_25': 0.238,
                                      'X_slenderness_at_0_25': 0.362,
                                      'X_period_ratio_at_0_25': -0.126,
                                      'X_stiffness_ratio_at_0_25': 0.01,
                                      'X_damping_at_0_25': -0.181,
                                      'X_K_at_0_25': 0.087,
                                      'X_cohesion_at_0_25': -0.062,
                                      'Y_at_0_25': 0.382,
                                      'Y_pga_at_0_25': 0.421,
                                      'Y_intensity_at_0_25': 1.117,
                                      'Y_beta_1_at_0_25': -0.264,
                                      'Y_beta_2_at_0_25': 0.614,
                                      'Y_slenderness_at_0_25': 0.283,
                                      'Y_stiffness_ratio_at_0_25': -0.162,
                                      'Y_bend_cracking_at_0_25': -0.165,
                                      'Y_hoop_cracking_at_0_25': -0.018,
                                      'Y_period_ratio_at_0_25': -0.462,
                                      'Y_K_at_0_25': -0.129,
                                      'Y_tan_phi_at_0_25': -0.39,
                                      'Y_cohesion_at_0_25': 0.051,
                                      'Y_steepness_at_0_25': 0.0,
                                      'Y_roof_at_0_25': 0.005,
                                      'X_at_0_5': 0.895,
                                      'X_pga_at_0_5': 1.145,
                                      'X_beta_0_at_0_5': 0.257,
                                      'X_beta_1_at_0_5': 0.729,
                                      'X_beta_2_at_0_5': 0.121,
                                      'X_slenderness_at_0_5': 0.283,
                                      'X_period_ratio_at_0_5': 0.006,
                                      'X_stiffness_ratio_at_0_5': 0.049,
                                      'X_damping_at_0_5': -0.2,
                                      'X_K_at_0_5': -0.111,
                                      'X_cohesion_at_0_5': 0.003,
                                      'Y_at_0_5': 0.629,
                                      'Y_pga_at_0_5': 0.357,
                                      'Y_intensity_at_0_5': 0.983,
                                      'Y_beta_1_at_0_5': -0.183,
                                      'Y_beta_2_at_0_5': 0.515,
                                      'Y_slenderness_at_0_5': -0.358,
                                      'Y_stiffness_ratio_at_0_5': -0.149,
                                      'Y_bend_cracking_at_0_5': 0.522,
                                      'Y_hoop_cracking_at_0_5': -0.727,
                                      'Y_period_ratio_at_0_5': -0.256,
                                      'Y_K_at_0_5': -0.122,
                                      'Y_tan_phi_at_0_5': -0.307,
                                      'Y_cohesion_at_0_5': -0.022,
                                      'Y_steepness_at_0_5': 0.0,
                                      'Y_roof_at_0_5': 0.09,
                                      'X_at_0_75': 1.076,
                                      'X_pga_at_0_75': 1.191,
                                      'X_beta_0_at_0_75': 0.109,
                                      'X_beta_1_at_0_75': 1.023,
                                      'X_beta_2_at_0_75': 0.148,
                                      'X_slenderness_at_0_75': 0.281,
                                      'X_period_ratio_at_0_75': 0.234,
                                      'X_stiffness_ratio_at_0_75': 0.148,
                                      'X_damping_at_0_75': -0.268,
                                      'X_K_at_0_75': -0.179,
                                      'X_cohesion_at_0_75': -0.284,
                                      'Y_at_0_75': 1.006,
                                      'Y_pga_at_0_75': 0.203,
                                      'Y_intensity_at_0_75': 0.555,
                                      'Y_beta_1_at_0_75': -0.133,
                                      'Y_beta_2_at_0_75': 0.347,
                                      'Y_slenderness_at_0_75': 0.332,
                                      'Y_stiffness_ratio_at_0_75': -0.086,
                                      'Y_bend_cracking_at_0_75': -0.396,
                                      'Y_hoop_cracking_at_0_75': -0.171,
                                      'Y_period_ratio_at_0_75': 0.035,
                                      'Y_K_at_0_75': -0.058,
                                      'Y_tan_phi_at_0_75': -0.076,
                                      'Y_cohesion_at_0_75': -0.019,
                                      'Y_steepness_at_0_75': 0.0,
                                      'Y_roof_at_0_75': 0.147,
                                      'X_at_1': 1.846,
                                      'X_pga_at_1': 1.122,
                                      'X_beta_0_at_1': 0.253,
                                      'X_beta_1_at_1': 0.978,
                                      'X_beta_2_at_1': -0.013,
                                      'X_slenderness_at_1': 0.503,
                                      'X_period_ratio_at_1': 0.408,
                                      'X_stiffness_ratio_at_1': 0.14,
                                      'X_damping_at_1': -0.215,
                                      'X_K_at_1': 0.015,
                                      'X_cohesion_at_1': -0.932,
                                      'Y_at_1': 0.474,
                                      'Y_pga_at_1': 0.01,
                                      'Y_intensity_at_1': 1.131,
                                      'Y_beta_1_at_1': 0.008,
                                      'Y_beta_2_at_1': 0.233,
                                      'Y_slenderness_at_1': 0.751,
                                      'Y_stiffness_ratio_at_1': -0.02,
                                      'Y_bend_cracking_at_1': -0.521,
                                      'Y_hoop_cracking_at_1': 0.217,
                                      'Y_period_ratio_at_1': 0.067,
                                      'Y_K_at_1': 0.105,
                                      'Y_tan_phi_at_1': 0.354,
                                      'Y_cohesion_at_1': 0.953,
                                      'Y_steepness_at_1': 0.0,
                                      'Y_roof_at_1': 0.138,
                                      'A': 0.931,
                                      'A_pga': 1.032,
                                      'A_beta_0': -0.072,
                                      'A_beta_1': 0.636,
                                      'A_beta_2': 0.1,
                                      'A_slenderness': 0.319,
                                      'A_period_ratio': 0.134,
                                      'A_stiffness_ratio': 0.11,
                                      'A_damping': -0.145,
                                      'B': 0.34,
                                      'B_pga': 0.01,
                                      'B_intensity': 1.316,
                                      'B_beta_1': -0.198,
                                      'B_beta_2': 0.359,
                                      'B_slenderness': 0.204,
                                      'B_stiffness_ratio': 0.025,
                                      'B_bend_cracking': -0.331,
                                      'B_axial_ratio': -0.026,
                                      'B_base_strength': 0.269,
                                      'P': 0.894,
                                      'P_pga': 0.987,
                                      'P_beta_0': -0.061,
                                      'P_beta_1': 0.748,
                                      'P_beta_2': 0.083,
                                      'P_slenderness': 0.444,
                                      'P_period_ratio': 0.169,
                                      'P_stiffness_ratio': 0.155,
                                      'P_damping': -0.153,
                                      'Q': 0.721,
                                      'Q_pga': 0.01,
                                      'Q_intensity': 0.928,
                                      'Q_beta_1': -0.229,
                                      'Q_beta_2': 0.471,
                                      'Q_slenderness': 0.315,
                                      'Q_stiffness_ratio': 0.01,
                                      'Q_bend_cracking': -0.51,
                                      'Q_axial_ratio': 0.136,
                                      'Q_base_strength': 0.404,
                                      'F': 2.236,
                                      'F_beta_2': 0.822,
                                      'F_axial_ratio': 0.767,
                                      'F_base_strength': -0.932,
                                      'F_n': 5.392},
                     'margins': {'p_at_0': 1.174,
                                 'p_at_0_25': 1.133,
                                 'p_at_0_5': 1.136,
                                 'p_at_0_75': 1.137,
                                 'p_at_1': 1.201,
                                 'V': 1.177,
                                 'M': 1.184},
                     'bounds': [['the inner diameter in m', 5.999999, 30.000001, 5.999999, 30.000001,
                                 '6 to 30'],
                                ["the fill's height with the hopper, in m", 7.999999, 1000000000.0, 7.999999,
                                 1000000000.0, '8 and more'],
                                ["the fill's height against the wall, in m", -1000000000.0, 50.000001,
                                 -1000000000.0, 50.000001, 'up to 50'],
                                ["the fill's height with the hopper, over the diameter", 0.499999,
                                 1000000000.0, 0.499999, 1000000000.0, '0.5 and more'],
                                ["the fill's height against the wall, over the diameter", -1000000000.0,
                                 4.000001, -1000000000.0, 4.000001, 'up to 4'],
                                ["the fill's unit weight in kN/m³", 6.999999, 16.000001, 6.999999, 16.000001,
                                 '7 to 16'],
                                ['φ in degrees', 23.999999, 38.000001, 23.999999, 38.000001, '24 to 38'],
                                ['μ', 0.249999, 0.600001, 0.249999, 0.600001, '0.25 to 0.6'],
                                ["the fill's modulus in MPa", 9.999999, 60.000001, 9.999999, 60.000001,
                                 '10 to 60'],
                                ['the PGA in g', -1e-06, 1.000001, -1e-06, 1.000001, '0 to 1'],
                                ['the slenderness h/d', 0.312499375, 6.4000016, 0.499999, 4.000001,
                                 '0.5 to 4'],
                                ['K at rest', 0.16666583333333335, 0.8400012, 0.199999, 0.700001,
                                 '0.2 to 0.7'],
                                ['the cohesion in kPa', -6.666666666666666e-07, 7.5000015, -1e-06, 5.000001,
                                 '0 to 5'],
                                ['the damping ratio', 0.013999333333333334, 0.10350150000000001, 0.020999,
                                 0.069001, '0.021 to 0.069'],
                                ["the wall's thickness over the diameter", 0.006666000000000001,
                                 0.10200150000000001, 0.009999000000000001, 0.068001, '0.01 to 0.068'],
                                ["the wall's height over the fill's", -666666666.6666666, 2.4000015,
                                 -1000000000.0, 1.600001, 'up to 1.6'],
                                ["the roof's thickness over the diameter", -5e-07, 0.040002, -1e-06, 0.020001,
                                 '0 to 0.02'],
                                ["the concrete's modulus in GPa", 22.307691538461537, 46.8000013, 28.999999,
                                 36.000001, '29 to 36'],
                                ["the stress of the weight at the base, over the concrete's strength",
                                 -666666666.6666666, 0.4050015, -1000000000.0, 0.270001, 'up to 0.27'],
                                ['the hoop tension at rest, over what the bars carry', -666666666.6666666,
                                 0.7500015, -1000000000.0, 0.500001, 'up to 0.5'],
                                ['the ratio of vertical bars at the base', 0.0019995, 0.046002, 0.003999,
                                 0.023001, '0.004 to 0.023'],
                                ["the hopper's slope, as rise over run", -7.142857142857143e-07, 1.4e-06,
                                 -1e-06, 1e-06, '0 to 0'],
                                ["the outlet's radius over the silo's", -5e-07, 2e-06, -1e-06, 1e-06,
                                 '0 to 0'],
                                ["the hopper's thickness over the diameter", -5e-07, 2e-06, -1e-06, 1e-06,
                                 '0 to 0'],
                                ["the skirt's height below the outlet, in m", -500000000.0, 2e-06,
                                 -1000000000.0, 1e-06, 'up to 0']]},
          'skirt': {'coefficients': {'a_1': 19.039,
                                     'a_2': 1.308,
                                     'a_3': 6.72,
                                     'a_4': 2.038,
                                     'a_5': 1.422,
                                     'a_6': 0.01,
                                     'J_at_hopper': 1.141,
                                     'J_slenderness_at_hopper': 0.034,
                                     'J_mu_at_hopper': 0.149,
                                     'J_k_act_at_hopper': -0.656,
                                     'J_tan_phi_at_hopper': -0.111,
                                     'J_cohesion_at_hopper': 0.019,
                                     'J_steepness_at_hopper': -0.352,
                                     'J_sliding_at_hopper': 0.069,
                                     'J_at_transition': 1.464,
                                     'J_slenderness_at_transition': 0.109,
                                     'J_mu_at_transition': -0.051,
                                     'J_k_act_at_transition': -0.795,
                                     'J_tan_phi_at_transition': 0.321,
                                     'J_cohesion_at_transition': 0.071,
                                     'J_steepness_at_transition': -0.151,
                                     'J_sliding_at_transition': -0.038,
                                     'J_at_0': 1.087,
                                     'J_slenderness_at_0': -0.065,
                                     'J_mu_at_0': 0.202,
                                     'J_k_act_at_0': 0.012,
                                     'J_tan_phi_at_0': -0.321,
                                     'J_cohesion_at_0': -0.356,
                                     'J_steepness_at_0': -0.07,
                                     'J_sliding_at_0': -0.541,
                                     'J_at_0_25': 0.883,
                                     'J_slenderness_at_0_25': 0.05,
                                     'J_mu_at_0_25': 0.093,
                                     'J_k_act_at_0_25': -0.072,
                                     'J_tan_phi_at_0_25': -0.21,
                                     'J_cohesion_at_0_25': -0.215,
                                     'J_steepness_at_0_25': 0.003,
                                     'J_sliding_at_0_25': -0.076,
                                     'J_at_0_5': 0.884,
                                     'J_slenderness_at_0_5': 0.07,
                                     'J_mu_at_0_5': 0.039,
                                     'J_k_act_at_0_5': -0.03,
                                     'J_tan_phi_at_0_5': -0.129,
                                     'J_cohesion_at_0_5': -0.265,
                                     'J_steepness_at_0_5': 0.002,
                                     'J_sliding_at_0_5': -0.009,
                                     'J_at_0_75': 0.757,
                                     'J_slenderness_at_0_75': 0.124,
                                     'J_mu_at_0_75': -0.031,
                                     'J_k_act_at_0_75': -0.046,
                                     'J_tan_phi_at_0_75': -0.123,
                                     'J_cohesion_at_0_75': -0.375,
                                     'J_steepness_at_0_75': -0.002,
                                     'J_sliding_at_0_75': 0.051,
                                     'J_at_1': 0.288,
                                     'J_slenderness_at_1': 0.472,
                                     'J_mu_at_1': -0.247,
                                     'J_k_act_at_1': -0.358,
                                     'J_tan_phi_at_1': -0.486,
                                     'J_cohesion_at_1': -2.551,
                                     'J_steepness_at_1': -0.006,
                                     'J_sliding_at_1': 0.197,
                                     'X_at_hopper': 1.065,
                                     'X_pga_at_hopper': 1.173,
                                     'X_beta_0_at_hopper': 0.347,
                                     'X_beta_1_at_hopper': 0.25,
                                     'X_beta_2_at_hopper': 0.492,
                                     'X_slenderness_at_hopper': 0.281,
                                     'X_period_ratio_at_hopper': -0.313,
                                     'X_stiffness_ratio_at_hopper': 0.103,
                                     'X_damping_at_hopper': -0.208,
                                     'X_K_at_hopper': 0.365,
                                     'X_cohesion_at_hopper': 0.021,
                                     'Y_at_hopper': 1.254,
                                     'Y_pga_at_hopper': 0.637,
                                     'Y_intensity_at_hopper': 0.01,
                                     'Y_beta_1_at_hopper': 0.019,
                                     'Y_beta_2_at_hopper': 0.445,
                                     'Y_slenderness_at_hopper': -0.063,
                                     'Y_stiffness_ratio_at_hopper': -0.413,
                                     'Y_bend_cracking_at_hopper': 0.315,
                                     'Y_hoop_cracking_at_hopper': -0.359,
                                     'Y_period_ratio_at_hopper': -0.769,
                                     'Y_K_at_hopper': 0.388,
                                     'Y_tan_phi_at_hopper': 0.409,
                                     'Y_cohesion_at_hopper': 0.331,
                                     'Y_steepness_at_hopper': 0.577,
                                     'Y_roof_at_hopper': 0.049,
                                     'X_at_transition': 3.134,
                                     'X_pga_at_transition': 1.73,
                                     'X_beta_0_at_transition': 1.491,
                                     'X_beta_1_at_transition': 1.237,
                                     'X_beta_2_at_transition': -0.225,
                                     'X_slenderness_at_transition': 0.766,
                                     'X_period_ratio_at_transition': 0.012,
                                     'X_stiffness_ratio_at_transition': 0.762,
                                     'X_damping_at_transition': -0.134,
                                     'X_K_at_transition': 0.712,
                                     'X_cohesion_at_transition': 1.207,
                                     'Y_at_transition': 0.329,
                                     'Y_pga_at_transition': 0.67,
                                     'Y_intensity_at_transition': 1.165,
                                     'Y_beta_1_at_transition': -0.103,
                                     'Y_beta_2_at_transition': 0.981,
                                     'Y_slenderness_at_transition': 0.396,
                                     'Y_stiffness_ratio_at_transition': 0.077,
                                     'Y_bend_cracking_at_transition': -0.776,
                                     'Y_hoop_cracking_at_transition': 1.225,
                                     'Y_period_ratio_at_transition': -1.14,
                                     'Y_K_at_transition': 0.59,
                                     'Y_tan_phi_at_transition': 0.528,
                                     'Y_cohesion_at_transition': 0.488,
                                     'Y_steepness_at_transition': -0.047,
                                     'Y_roof_at_transition': 0.098,
                                     'X_at_0': 1.336,
                                     'X_pga_at_0': 1.338,
                                     'X_beta_0_at_0': 0.891,
                                     'X_beta_1_at_0': 0.944,
                                     'X_beta_2_at_0': -0.049,
                                     'X_slenderness_at_0': -0.027,
                                     'X_period_ratio_at_0': -0.334,
                                     'X_stiffness_ratio_at_0': 0.136,
                                     'X_damping_at_0': -0.433,
                                     'X_K_at_0': 0.386,
                                     'X_cohesion_at_0': 0.148,
                                     'Y_at_0': 0.32,
                                     'Y_pga_at_0': 0.776,
                                     'Y_intensity_at_0': 0.424,
                                     'Y_beta_1_at_0': -0.074,
                                     'Y_beta_2_at_0': 0.648,
                                     'Y_slenderness_at_0': 0.163,
                                     'Y_stiffness_ratio_at_0': -0.135,
                                     'Y_bend_cracking_at_0': -0.882,
                                     'Y_hoop_cracking_at_0': 1.167,
                                     'Y_period_ratio_at_0': -0.833,
                                     'Y_K_at_0': 0.249,
                                     'Y_tan_phi_at_0': -0.28,
                                     'Y_cohesion_at_0': 0.106,
                                     'Y_steepness_at_0': 0.055,
                                     'Y_roof_at_0': 0.031,
                                     'X_at_0_25': 0.849,
                                     'X_pga_at_0_25': 1.11,
                                     'X_beta_0_at_0_25': 0.437,
                                     'X_beta_1_at_0_25': 0.626,
                                     'X_beta_2_at_0_25': 0.151,
                                     'X_slenderness_at_0_25': -0.314,
                                     'X_period_ratio_at_0_25': -0.479,
                                     'X_stiffness_ratio_at_0_25': -0.104,
                                     'X_damping_at_0_25': -0.315,
                                     'X_K_at_0_25': 0.097,
                                     'X_cohesion_at_0_25': -0.048,
                                     'Y_at_0_25': 1.104,
                                     'Y_pga_at_0_25': 0.515,
                                     'Y_intensity_at_0_25': 0.455,
                                     'Y_beta_1_at_0_25': -0.211,
                                     'Y_beta_2_at_0_25': 0.543,
                                     'Y_slenderness_at_0_25': -0.568,
                                     'Y_stiffness_ratio_at_0_25': -0.112,
                                     'Y_bend_cracking_at_0_25': 1.205,
                                     'Y_hoop_cracking_at_0_25': -1.176,
                                     'Y_period_ratio_at_0_25': -0.223,
                                     'Y_K_at_0_25': -0.013,
                                     'Y_tan_phi_at_0_25': -0.322,
                                     'Y_cohesion_at_0_25': 0.028,
                                     'Y_steepness_at_0_25': 0.105,
                                     'Y_roof_at_0_25': 0.041,
                                     'X_at_0_5': 0.955,
                                     'X_pga_at_0_5': 1.16,
                                     'X_beta_0_at_0_5': 0.255,
                                     'X_beta_1_at_0_5': 0.966,
                                     'X_beta_2_at_0_5': 0.083,
                                     'X_slenderness_at_0_5': -0.319,
                                     'X_period_ratio_at_0_5': -0.319,
                                     'X_stiffness_ratio_at_0_5': -0.075,
                                     'X_damping_at_0_5': -0.346,
                                     'X_K_at_0_5': -0.011,
                                     'X_cohesion_at_0_5': 0.005,
                                     'Y_at_0_5': 1.676,
                                     'Y_pga_at_0_5': 0.426,
                                     'Y_intensity_at_0_5': 0.397,
                                     'Y_beta_1_at_0_5': -0.133,
                                     'Y_beta_2_at_0_5': 0.404,
                                     'Y_slenderness_at_0_5': -0.326,
                                     'Y_stiffness_ratio_at_0_5': 0.031,
                                     'Y_bend_cracking_at_0_5': 0.913,
                                     'Y_hoop_cracking_at_0_5': -1.254,
                                     'Y_period_ratio_at_0_5': 0.065,
                                     'Y_K_at_0_5': -0.053,
                                     'Y_tan_phi_at_0_5': -0.236,
                                     'Y_cohesion_at_0_5': -0.02,
                                     'Y_steepness_at_0_5': 0.109,
                                     'Y_roof_at_0_5': 0.059,
                                     'X_at_0_75': 1.297,
                                     'X_pga_at_0_75': 1.174,
                                     'X_beta_0_at_0_75': 0.241,
                                     'X_beta_1_at_0_75': 1.037,
                                     'X_beta_2_at_0_75': 0.102,
                                     'X_slenderness_at_0_75': -0.317,
                                     'X_period_ratio_at_0_75': -0.137,
                                     'X_stiffness_ratio_at_0_75': -0.041,
                                     'X_damping_at_0_75': -0.293,
                                     'X_K_at_0_75': -0.06,
                                     'X_cohesion_at_0_75': -0.448,
                                     'Y_at_0_75': 1.623,
                                     'Y_pga_at_0_75': 0.134,
                                     'Y_intensity_at_0_75': 0.456,
                                     'Y_beta_1_at_0_75': -0.088,
                                     'Y_beta_2_at_0_75': 0.193,
                                     'Y_slenderness_at_0_75': 0.769,
                                     'Y_stiffness_ratio_at_0_75': 0.061,
                                     'Y_bend_cracking_at_0_75': -0.706,
                                     'Y_hoop_cracking_at_0_75': -0.106,
                                     'Y_period_ratio_at_0_75': 0.217,
                                     'Y_K_at_0_75': -0.005,
                                     'Y_tan_phi_at_0_75': 0.023,
                                     'Y_cohesion_at_0_75': 0.046,
                                     'Y_steepness_at_0_75': 0.115,
                                     'Y_roof_at_0_75': 0.114,
                                     'X_at_1': 2.134,
                                     'X_pga_at_1': 1.086,
                                     'X_beta_0_at_1': 0.278,
                                     'X_beta_1_at_1': 0.936,
                                     'X_beta_2_at_1': -0.113,
                                     'X_slenderness_at_1': -0.109,
                                     'X_period_ratio_at_1': -0.06,
                                     'X_stiffness_ratio_at_1': -0.028,
                                     'X_damping_at_1': -0.293,
                                     'X_K_at_1': 0.052,
                                     'X_cohesion_at_1': -0.915,
                                     'Y_at_1': 0.454,
                                     'Y_pga_at_1': 0.01,
                                     'Y_intensity_at_1': 1.226,
                                     'Y_beta_1_at_1': 0.007,
                                     'Y_beta_2_at_1': 0.248,
                                     'Y_slenderness_at_1': 0.706,
                                     'Y_stiffness_ratio_at_1': -0.043,
                                     'Y_bend_cracking_at_1': -0.588,
                                     'Y_hoop_cracking_at_1': 0.269,
                                     'Y_period_ratio_at_1': -0.05,
                                     'Y_K_at_1': 0.131,
                                     'Y_tan_phi_at_1': 0.29,
                                     'Y_cohesion_at_1': 1.033,
                                     'Y_steepness_at_1': 0.089,
                                     'Y_roof_at_1': 0.113,
                                     'A': 0.886,
                                     'A_pga': 1.057,
                                     'A_beta_0': -0.003,
                                     'A_beta_1': 0.819,
                                     'A_beta_2': 0.111,
                                     'A_slenderness': -0.072,
                                     'A_period_ratio': -0.206,
                                     'A_stiffness_ratio': 0.031,
                                     'A_damping': -0.188,
                                     'B': 0.464,
                                     'B_pga': 0.135,
                                     'B_intensity': 0.703,
                                     'B_beta_1': -0.145,
                                     'B_beta_2': 0.235,
                                     'B_slenderness': 0.088,
                                     'B_stiffness_ratio': 0.028,
                                     'B_bend_cracking': -0.327,
                                     'B_axial_ratio': -0.074,
                                     'B_base_strength': 0.166,
                                     'P': 0.981,
                                     'P_pga': 1.047,
                                     'P_beta_0': -0.001,
                                     'P_beta_1': 0.941,
                                     'P_beta_2': 0.061,
                                     'P_slenderness': 0.026,
                                     'P_period_ratio': -0.101,
                                     'P_stiffness_ratio': 0.05,
                                     'P_damping': -0.229,
                                     'Q': 0.53,
                                     'Q_pga': 0.01,
                                     'Q_intensity': 0.853,
                                     'Q_beta_1': -0.106,
                                     'Q_beta_2': 0.332,
                                     'Q_slenderness': 0.142,
                                     'Q_stiffness_ratio': 0.032,
                                     'Q_bend_cracking': -0.443,
                                     'Q_axial_ratio': 0.014,
                                     'Q_base_strength': 0.244,
                                     'F': 1.986,
                                     'F_beta_2': 0.848,
                                     'F_axial_ratio': 0.751,
                                     'F_base_strength': -0.855,
                                     'F_n': 5.222},
                    'margins': {'p_at_hopper': 1.14,
                                'p_at_transition': 1.234,
                                'p_at_0': 1.229,
                                'p_at_0_25': 1.156,
                                'p_at_0_5': 1.149,
                                'p_at_0_75': 1.168,
                                'p_at_1': 1.228,
                                'V': 1.198,
                                'M': 1.156},
                    'bounds': [['the inner diameter in m', 5.999999, 30.000001, 5.999999, 30.000001,
                                '6 to 30'],
                               ["the fill's height with the hopper, in m", 7.999999, 1000000000.0, 7.999999,
                                1000000000.0, '8 and more'],
                               ["the fill's height against the wall, in m", -1000000000.0, 50.000001,
                                -1000000000.0, 50.000001, 'up to 50'],
                               ["the fill's height with the hopper, over the diameter", 0.499999,
                                1000000000.0, 0.499999, 1000000000.0, '0.5 and more'],
                               ["the fill's height against the wall, over the diameter", -1000000000.0,
                                4.000001, -1000000000.0, 4.000001, 'up to 4'],
                               ["the fill's unit weight in kN/m³", 6.999999, 16.000001, 6.999999, 16.000001,
                                '7 to 16'],
                               ['φ in degrees', 23.999999, 38.000001, 23.999999, 38.000001, '24 to 38'],
                               ['μ', 0.249999, 0.600001, 0.249999, 0.600001, '0.25 to 0.6'],
                               ["the fill's modulus in MPa", 9.999999, 60.000001, 9.999999, 60.000001,
                                '10 to 60'],
                               ['the PGA in g', -1e-06, 1.000001, -1e-06, 1.000001, '0 to 1'],
                               ['the slenderness h/d', 0.312499375, 6.4000016, 0.499999, 4.000001,
                                '0.5 to 4'],
                               ['K at rest', 0.16666583333333335, 0.8400012, 0.199999, 0.700001,
                                '0.2 to 0.7'],
                               ['the cohesion in kPa', -6.666666666666666e-07, 7.5000015, -1e-06, 5.000001,
                                '0 to 5'],
                               ['the damping ratio', 0.013332666666666666, 0.10350150000000001, 0.019999,
                                0.069001, '0.02 to 0.069'],
                               ["the wall's thickness over the diameter", 0.007332666666666667, 0.0840015,
                                0.010999, 0.056001, '0.011 to 0.056'],
                               ["the wall's height over the fill's", -666666666.6666666, 3.4500015,
                                -1000000000.0, 2.300001, 'up to 2.3'],
                               ["the roof's thickness over the diameter", -5e-07, 0.040002, -1e-06, 0.020001,
                                '0 to 0.02'],
                               ["the concrete's modulus in GPa", 22.307691538461537, 46.8000013, 28.999999,
                                36.000001, '29 to 36'],
                               ["the stress of the weight at the base, over the concrete's strength",
                                -666666666.6666666, 0.3150015, -1000000000.0, 0.210001, 'up to 0.21'],
                               ['the hoop tension at rest, over what the bars carry', -666666666.6666666,
                                0.7200015, -1000000000.0, 0.48000099999999996, 'up to 0.48'],
                               ['the ratio of vertical bars at the base', 0.0019995, 0.050002000000000005,
                                0.003999, 0.025001000000000002, '0.004 to 0.025'],
                               ["the hopper's slope, as rise over run", 0.40714214285714284,
                                3.0800014000000004, 0.5699989999999999, 2.2000010000000003, '0.57 to 2.2'],
                               ["the outlet's radius over the silo's", 0.0094995, 0.640002, 0.018999,
                                0.320001, '0.019 to 0.32'],
                               ["the hopper's thickness over the diameter", 0.004549500000000001, 0.132002,
                                0.009099000000000001, 0.066001, '0.0091 to 0.066'],
                               ["the skirt's height below the outlet, in m", -500000000.0, 12.000002,
                                -1000000000.0, 6.000001, 'up to 6']]}},
 'warning_risk': 0.03,
 'texts': {'collapse': 'About {} % of the silos like this one collapsed at this level. The pressures come '
                       'from those that did not collapse. Simulate this silo to check it.',
           'instead': 'Simulate this silo instead: `silofit run design --set model=MODEL`, or `silofit init '
                      'DIR` to write a model and its study.',
           'impossible': 'an input is missing or impossible',
           'no_support': 'the sizes of the skirt and the hopper must all be above 0, or all be 0',
           'no_spectrum': 'the spectrum needs rising periods from 0 to 4 s or more, each with a value above '
                          '0'},
 'notices': ['It is for a reinforced-concrete silo with a level fill and one thickness of wall, on the '
             'ground or on a skirt with a hopper and no openings. It does not apply to steel or to columns.',
             'The spectrum is for 5 % damping. It is interpolated on log-log axes and scaled to the PGA. The '
             'example is the spectrum of GB 50011 for T_g = 0.45 s. Replace it with that of your site.',
             'The estimate is fitted to 4,164 simulated cases of 1,050 concrete silos under one horizontal '
             'component, and not to measurements. It includes no load factor. The concrete is a '
             'rotating-crack model, a substitute for damaged plasticity. Another 36 cases failed their '
             'health checks and are not used.',
             'It was tested by leaving out a seventh of the silos and of the 14 earthquakes at a time. Its '
             'rms errors up to 0.5 g and above 0.5 g are 9.7 % and 14.8 % for all stations, 11.6 % and 17.8 '
             "% for the fill's surface, and 11.8 % and 13.7 % for the base shear. With the margin it covers "
             '96.9 % of the peaks.',
             'It warned of 89 of the 94 collapses in that test. A silo can collapse without a warning.',
             '20 of the silos were also solved in OpenSees. The two engines differ at the stations by 2.6 % '
             'rms, and by 7.6 % at most. This leaves out 1 that collapsed or failed in an engine.']}


def estimate(*, spectrum: list, margin: bool = False, **inputs: float) -> dict:
    """`inputs` are those of GENERAL["inputs"], and `spectrum` is rows of period in s and acceleration."""
    _check_silo(inputs, spectrum)
    raised = inputs["skirt_height_m"] > 0
    fit = GENERAL["fits"]["skirt" if raised else "ground"]
    v = SimpleNamespace(raised=raised, **fit["coefficients"])
    vars(v).update({given["symbol"]: inputs[name] for name, given in GENERAL["inputs"].items()})

    def shape(period_s: float) -> float:
        (low, first), (high, last) = next(pair for pair in zip(spectrum, spectrum[1:]) if pair[1][0] >= period_s)
        if low == 0:
            return 1 + (last / first - 1) * period_s / high
        return first * (last / first) ** (math.log(period_s / low) / math.log(high / low)) / spectrum[0][1]

    try:
        bounded = _work_out(v, shape)
    except (ArithmeticError, ValueError, TypeError):
        raise ValueError(f"Refused: {GENERAL['texts']['impossible']}.") from None
    cautions = []
    for value, (label, least, most, low, high, span) in zip(bounded, fit["bounds"]):
        outside = f"{label} is {value:.4g}, but the formula covers {span}"
        if not least <= value <= most:
            raise ValueError(f"Refused: {outside}. {GENERAL['texts']['instead']}")
        if not low <= value <= high:
            cautions.append(f"The estimate is extrapolated: {outside}.")
    if v.risk >= GENERAL["warning_risk"]:
        cautions.append(GENERAL["texts"]["collapse"].format(round(100 * v.risk)))
    for caution in cautions:
        warnings.warn(caution, stacklevel=2)
    power = v.intensity if margin else 0
    peaks = {name: getattr(v, name) * factor**power for name, factor in fit["margins"].items()}
    places = {place: names for place, names in GENERAL["places"].items() if names[1] in peaks}
    return {
        "period_s": v.T_1,
        "static_kpa": {place: getattr(v, at_rest) for place, (at_rest, _) in places.items()},
        "pressure_kpa": {place: peaks[peak] for place, (_, peak) in places.items()},
        "base_shear_kn": peaks["V"],
        "overturning_knm": peaks["M"],
        "warnings": cautions,
        "notices": GENERAL["notices"],
    }


def _check_silo(inputs: dict, spectrum: list) -> None:
    texts = GENERAL["texts"]
    if unlike := sorted(inputs.keys() ^ GENERAL["inputs"].keys()):
        raise ValueError(f"Refused: these inputs are missing or unknown: {', '.join(unlike)}.")
    for name, given in GENERAL["inputs"].items():
        if not (inputs[name] > 0 or (inputs[name] == 0 and given["may_be_zero"])):
            raise ValueError(f"Refused: {texts['impossible']}: {name}.")
    if inputs["wall_height_m"] < inputs["wall_fill_height_m"]:
        raise ValueError(f"Refused: {texts['impossible']}: wall_height_m.")
    if len({inputs[name] > 0 for name in GENERAL["raised_inputs"]}) > 1:
        raise ValueError(f"Refused: {texts['no_support']}.")
    periods = [row[0] for row in spectrum]
    spans = periods[:1] == [0] and periods[-1] >= GENERAL["longest_period_s"]
    if not (spans and periods == sorted(set(periods)) and all(row[1] > 0 for row in spectrum)):
        raise ValueError(f"Refused: {texts['no_spectrum']}.")


def _work_out(v: SimpleNamespace, spectrum) -> list:
    """Adds each step to `v`, and returns the quantities that are bounded."""
    v.R = (v.d/2)
    v.t_b = (v.t_s if v.raised else v.t)
    v.slope = (v.h_h/(v.R-v.r_o))
    v.W_f = (((v.gamma*math.pi)*math.pow(v.R, 2))*v.h)
    v.W_w = ((((25*math.pi)*v.d)*v.t)*v.h_w)
    v.W_r = (((25*math.pi)*math.pow(v.R, 2))*v.t_r)
    v.W_s = ((((25*math.pi)*v.d)*v.t_s)*v.h_s)
    v.W_h = (((((v.gamma*math.pi)*v.h_h)*((math.pow(v.R, 2)+(v.R*v.r_o))+math.pow(v.r_o, 2)))/3)+((((25*math.pi)*(math.pow(v.R, 2)-math.pow(v.r_o, 2)))*math.sqrt((1+math.pow(v.slope, 2))))*v.t_h))
    v.W = ((((v.W_f+v.W_w)+v.W_r)+v.W_s)+v.W_h)
    v.z = (v.h_s+(((((((v.W_f*v.h)/2)+((v.W_w*v.h_w)/2))+(v.W_r*v.h_w))-((v.W_s*v.h_s)/2))-((v.W_h*v.h_h)/3))/v.W))
    v.v_s = math.sqrt((((9810*v.E)*(1+v.K))/((2*v.gamma)*(1+(2*v.K)))))
    v.T_w = math.sqrt((((v.W*v.z)/(((9810000.0*v.E_c)*v.R)*v.t_b))*((v.a_1*math.pow((v.t_b/v.t), v.a_2))+(v.a_3*math.pow((v.z/v.R), 2)))))
    v.T_f = (((v.a_4*v.R)/v.v_s)/math.sqrt((math.pow((1+v.K), v.a_5)*(1+(v.a_6*math.pow((v.R/v.h), 2))))))
    v.T_1 = math.sqrt((math.pow(v.T_w, 2)+math.pow(v.T_f, 2)))
    v.intensity = (1+v.pga)
    v.beta_0 = math.pow(((spectrum((0.35*v.T_1))*spectrum((0.5*v.T_1)))*spectrum((0.7*v.T_1))), (1/3))
    v.beta_1 = spectrum(v.T_1)
    v.beta_2 = math.pow(((spectrum((1.25*v.T_1))*spectrum((1.75*v.T_1)))*spectrum(min((2.5*v.T_1), 4))), (1/3))
    v.tan_phi = math.tan(((v.phi*math.pi)/180))
    v.k_act = max(v.K, math.pow(math.tan((((45-(v.phi/2))*math.pi)/180)), 2))
    v.slenderness = (v.h/v.d)
    v.cohesion = (1+((10*v.c)/(v.gamma*v.h)))
    v.steepness = (v.slope if v.raised else 1)
    v.sliding = (1+math.pow(((v.slope*v.tan_phi)/((3.4*v.mu)*math.sqrt(v.slenderness))), 5))
    v.period_ratio = ((2*v.R)/(v.v_s*v.T_1))
    v.stiffness_ratio = ((v.E*v.R)/((20*v.E_c)*v.t))
    v.damping = (v.xi/0.05)
    v.roof = (1+min(1, (10*v.t_r)))
    v.hoop_cracking = (1+((((1.5*v.gamma)*v.R)*v.h)/((1000*v.f_t)*v.t)))
    v.bend_cracking = (1+((v.gamma*math.pow(v.h, 2))/((3000*v.f_t)*v.t)))
    v.axial_ratio = (v.W/((((1000*v.f_c)*math.pi)*v.d)*v.t_b))
    v.base_strength = (((1+((((((1000*v.f_y)*v.rho_v)*math.pi)*v.d)*v.t_b)/v.W))*v.R)/v.z)
    v.hoop_use = (((v.gamma*math.pow(v.R, 2))*(1-math.exp((((((-2)*v.mu)*v.k_act)*v.h)/v.R))))/((((2000*v.mu)*v.f_y)*v.rho_h)*v.t))
    v.s_at_hopper = ((v.h+(v.h_h/2)) if v.raised else 0)
    v.p_j_at_hopper = ((((v.gamma*v.R)/(2*v.mu))*(1-math.exp((((((-2)*v.mu)*v.k_act)*v.s_at_hopper)/v.R)))) if v.raised else 0)
    v.p_0_at_hopper = (((((((((v.p_j_at_hopper*v.J_at_hopper)*math.pow(v.slenderness, v.J_slenderness_at_hopper))*math.pow(v.mu, v.J_mu_at_hopper))*math.pow(v.k_act, v.J_k_act_at_hopper))*math.pow(v.tan_phi, v.J_tan_phi_at_hopper))*math.pow(v.cohesion, v.J_cohesion_at_hopper))*math.pow(v.steepness, v.J_steepness_at_hopper))*math.pow(v.sliding, v.J_sliding_at_hopper)) if v.raised else 0)
    v.s_at_transition = ((v.h+(v.h_h/2)) if v.raised else 0)
    v.p_j_at_transition = ((((v.gamma*v.R)/(2*v.mu))*(1-math.exp((((((-2)*v.mu)*v.k_act)*v.s_at_transition)/v.R)))) if v.raised else 0)
    v.p_0_at_transition = (((((((((v.p_j_at_transition*v.J_at_transition)*math.pow(v.slenderness, v.J_slenderness_at_transition))*math.pow(v.mu, v.J_mu_at_transition))*math.pow(v.k_act, v.J_k_act_at_transition))*math.pow(v.tan_phi, v.J_tan_phi_at_transition))*math.pow(v.cohesion, v.J_cohesion_at_transition))*math.pow(v.steepness, v.J_steepness_at_transition))*math.pow(v.sliding, v.J_sliding_at_transition)) if v.raised else 0)
    v.s_at_0 = (v.h*min(max((1-0), (1/16)), (15/16)))
    v.p_j_at_0 = (((v.gamma*v.R)/(2*v.mu))*(1-math.exp((((((-2)*v.mu)*v.k_act)*v.s_at_0)/v.R))))
    v.p_0_at_0 = ((((((((v.p_j_at_0*v.J_at_0)*math.pow(v.slenderness, v.J_slenderness_at_0))*math.pow(v.mu, v.J_mu_at_0))*math.pow(v.k_act, v.J_k_act_at_0))*math.pow(v.tan_phi, v.J_tan_phi_at_0))*math.pow(v.cohesion, v.J_cohesion_at_0))*math.pow(v.steepness, v.J_steepness_at_0))*math.pow(v.sliding, v.J_sliding_at_0))
    v.s_at_0_25 = (v.h*min(max((1-0.25), (1/16)), (15/16)))
    v.p_j_at_0_25 = (((v.gamma*v.R)/(2*v.mu))*(1-math.exp((((((-2)*v.mu)*v.k_act)*v.s_at_0_25)/v.R))))
    v.p_0_at_0_25 = ((((((((v.p_j_at_0_25*v.J_at_0_25)*math.pow(v.slenderness, v.J_slenderness_at_0_25))*math.pow(v.mu, v.J_mu_at_0_25))*math.pow(v.k_act, v.J_k_act_at_0_25))*math.pow(v.tan_phi, v.J_tan_phi_at_0_25))*math.pow(v.cohesion, v.J_cohesion_at_0_25))*math.pow(v.steepness, v.J_steepness_at_0_25))*math.pow(v.sliding, v.J_sliding_at_0_25))
    v.s_at_0_5 = (v.h*min(max((1-0.5), (1/16)), (15/16)))
    v.p_j_at_0_5 = (((v.gamma*v.R)/(2*v.mu))*(1-math.exp((((((-2)*v.mu)*v.k_act)*v.s_at_0_5)/v.R))))
    v.p_0_at_0_5 = ((((((((v.p_j_at_0_5*v.J_at_0_5)*math.pow(v.slenderness, v.J_slenderness_at_0_5))*math.pow(v.mu, v.J_mu_at_0_5))*math.pow(v.k_act, v.J_k_act_at_0_5))*math.pow(v.tan_phi, v.J_tan_phi_at_0_5))*math.pow(v.cohesion, v.J_cohesion_at_0_5))*math.pow(v.steepness, v.J_steepness_at_0_5))*math.pow(v.sliding, v.J_sliding_at_0_5))
    v.s_at_0_75 = (v.h*min(max((1-0.75), (1/16)), (15/16)))
    v.p_j_at_0_75 = (((v.gamma*v.R)/(2*v.mu))*(1-math.exp((((((-2)*v.mu)*v.k_act)*v.s_at_0_75)/v.R))))
    v.p_0_at_0_75 = ((((((((v.p_j_at_0_75*v.J_at_0_75)*math.pow(v.slenderness, v.J_slenderness_at_0_75))*math.pow(v.mu, v.J_mu_at_0_75))*math.pow(v.k_act, v.J_k_act_at_0_75))*math.pow(v.tan_phi, v.J_tan_phi_at_0_75))*math.pow(v.cohesion, v.J_cohesion_at_0_75))*math.pow(v.steepness, v.J_steepness_at_0_75))*math.pow(v.sliding, v.J_sliding_at_0_75))
    v.s_at_1 = (v.h*min(max((1-1), (1/16)), (15/16)))
    v.p_j_at_1 = (((v.gamma*v.R)/(2*v.mu))*(1-math.exp((((((-2)*v.mu)*v.k_act)*v.s_at_1)/v.R))))
    v.p_0_at_1 = ((((((((v.p_j_at_1*v.J_at_1)*math.pow(v.slenderness, v.J_slenderness_at_1))*math.pow(v.mu, v.J_mu_at_1))*math.pow(v.k_act, v.J_k_act_at_1))*math.pow(v.tan_phi, v.J_tan_phi_at_1))*math.pow(v.cohesion, v.J_cohesion_at_1))*math.pow(v.steepness, v.J_steepness_at_1))*math.pow(v.sliding, v.J_sliding_at_1))
    v.X_law_at_hopper = (((((((((((v.X_at_hopper*math.pow(v.pga, v.X_pga_at_hopper))*math.pow(v.beta_0, v.X_beta_0_at_hopper))*math.pow(v.beta_1, v.X_beta_1_at_hopper))*math.pow(v.beta_2, v.X_beta_2_at_hopper))*math.pow(v.slenderness, v.X_slenderness_at_hopper))*math.pow(v.period_ratio, v.X_period_ratio_at_hopper))*math.pow(v.stiffness_ratio, v.X_stiffness_ratio_at_hopper))*math.pow(v.damping, v.X_damping_at_hopper))*math.pow(v.K, v.X_K_at_hopper))*math.pow(v.cohesion, v.X_cohesion_at_hopper)) if v.raised else 0)
    v.Y_law_at_hopper = (((((((((((((((v.Y_at_hopper*math.pow(v.pga, v.Y_pga_at_hopper))*math.pow(v.intensity, v.Y_intensity_at_hopper))*math.pow(v.beta_1, v.Y_beta_1_at_hopper))*math.pow(v.beta_2, v.Y_beta_2_at_hopper))*math.pow(v.slenderness, v.Y_slenderness_at_hopper))*math.pow(v.stiffness_ratio, v.Y_stiffness_ratio_at_hopper))*math.pow(v.bend_cracking, v.Y_bend_cracking_at_hopper))*math.pow(v.hoop_cracking, v.Y_hoop_cracking_at_hopper))*math.pow(v.period_ratio, v.Y_period_ratio_at_hopper))*math.pow(v.K, v.Y_K_at_hopper))*math.pow(v.tan_phi, v.Y_tan_phi_at_hopper))*math.pow(v.cohesion, v.Y_cohesion_at_hopper))*math.pow(v.steepness, v.Y_steepness_at_hopper))*math.pow(v.roof, v.Y_roof_at_hopper)) if v.raised else 0)
    v.X_Y_at_hopper = ((v.X_law_at_hopper/math.pow((1+math.pow((v.X_law_at_hopper/max(v.Y_law_at_hopper, 1e-09)), 3)), (1/3))) if v.raised else 0)
    v.p_at_hopper = ((v.p_0_at_hopper+((v.gamma*v.R)*v.X_Y_at_hopper)) if v.raised else 0)
    v.X_law_at_transition = (((((((((((v.X_at_transition*math.pow(v.pga, v.X_pga_at_transition))*math.pow(v.beta_0, v.X_beta_0_at_transition))*math.pow(v.beta_1, v.X_beta_1_at_transition))*math.pow(v.beta_2, v.X_beta_2_at_transition))*math.pow(v.slenderness, v.X_slenderness_at_transition))*math.pow(v.period_ratio, v.X_period_ratio_at_transition))*math.pow(v.stiffness_ratio, v.X_stiffness_ratio_at_transition))*math.pow(v.damping, v.X_damping_at_transition))*math.pow(v.K, v.X_K_at_transition))*math.pow(v.cohesion, v.X_cohesion_at_transition)) if v.raised else 0)
    v.Y_law_at_transition = (((((((((((((((v.Y_at_transition*math.pow(v.pga, v.Y_pga_at_transition))*math.pow(v.intensity, v.Y_intensity_at_transition))*math.pow(v.beta_1, v.Y_beta_1_at_transition))*math.pow(v.beta_2, v.Y_beta_2_at_transition))*math.pow(v.slenderness, v.Y_slenderness_at_transition))*math.pow(v.stiffness_ratio, v.Y_stiffness_ratio_at_transition))*math.pow(v.bend_cracking, v.Y_bend_cracking_at_transition))*math.pow(v.hoop_cracking, v.Y_hoop_cracking_at_transition))*math.pow(v.period_ratio, v.Y_period_ratio_at_transition))*math.pow(v.K, v.Y_K_at_transition))*math.pow(v.tan_phi, v.Y_tan_phi_at_transition))*math.pow(v.cohesion, v.Y_cohesion_at_transition))*math.pow(v.steepness, v.Y_steepness_at_transition))*math.pow(v.roof, v.Y_roof_at_transition)) if v.raised else 0)
    v.X_Y_at_transition = ((v.X_law_at_transition/math.pow((1+math.pow((v.X_law_at_transition/max(v.Y_law_at_transition, 1e-09)), 3)), (1/3))) if v.raised else 0)
    v.p_at_transition = ((v.p_0_at_transition+((v.gamma*v.R)*v.X_Y_at_transition)) if v.raised else 0)
    v.X_law_at_0 = ((((((((((v.X_at_0*math.pow(v.pga, v.X_pga_at_0))*math.pow(v.beta_0, v.X_beta_0_at_0))*math.pow(v.beta_1, v.X_beta_1_at_0))*math.pow(v.beta_2, v.X_beta_2_at_0))*math.pow(v.slenderness, v.X_slenderness_at_0))*math.pow(v.period_ratio, v.X_period_ratio_at_0))*math.pow(v.stiffness_ratio, v.X_stiffness_ratio_at_0))*math.pow(v.damping, v.X_damping_at_0))*math.pow(v.K, v.X_K_at_0))*math.pow(v.cohesion, v.X_cohesion_at_0))
    v.Y_law_at_0 = ((((((((((((((v.Y_at_0*math.pow(v.pga, v.Y_pga_at_0))*math.pow(v.intensity, v.Y_intensity_at_0))*math.pow(v.beta_1, v.Y_beta_1_at_0))*math.pow(v.beta_2, v.Y_beta_2_at_0))*math.pow(v.slenderness, v.Y_slenderness_at_0))*math.pow(v.stiffness_ratio, v.Y_stiffness_ratio_at_0))*math.pow(v.bend_cracking, v.Y_bend_cracking_at_0))*math.pow(v.hoop_cracking, v.Y_hoop_cracking_at_0))*math.pow(v.period_ratio, v.Y_period_ratio_at_0))*math.pow(v.K, v.Y_K_at_0))*math.pow(v.tan_phi, v.Y_tan_phi_at_0))*math.pow(v.cohesion, v.Y_cohesion_at_0))*math.pow(v.steepness, v.Y_steepness_at_0))*math.pow(v.roof, v.Y_roof_at_0))
    v.X_Y_at_0 = (v.X_law_at_0/math.pow((1+math.pow((v.X_law_at_0/max(v.Y_law_at_0, 1e-09)), 3)), (1/3)))
    v.p_at_0 = (v.p_0_at_0+((v.gamma*v.R)*v.X_Y_at_0))
    v.X_law_at_0_25 = ((((((((((v.X_at_0_25*math.pow(v.pga, v.X_pga_at_0_25))*math.pow(v.beta_0, v.X_beta_0_at_0_25))*math.pow(v.beta_1, v.X_beta_1_at_0_25))*math.pow(v.beta_2, v.X_beta_2_at_0_25))*math.pow(v.slenderness, v.X_slenderness_at_0_25))*math.pow(v.period_ratio, v.X_period_ratio_at_0_25))*math.pow(v.stiffness_ratio, v.X_stiffness_ratio_at_0_25))*math.pow(v.damping, v.X_damping_at_0_25))*math.pow(v.K, v.X_K_at_0_25))*math.pow(v.cohesion, v.X_cohesion_at_0_25))
    v.Y_law_at_0_25 = ((((((((((((((v.Y_at_0_25*math.pow(v.pga, v.Y_pga_at_0_25))*math.pow(v.intensity, v.Y_intensity_at_0_25))*math.pow(v.beta_1, v.Y_beta_1_at_0_25))*math.pow(v.beta_2, v.Y_beta_2_at_0_25))*math.pow(v.slenderness, v.Y_slenderness_at_0_25))*math.pow(v.stiffness_ratio, v.Y_stiffness_ratio_at_0_25))*math.pow(v.bend_cracking, v.Y_bend_cracking_at_0_25))*math.pow(v.hoop_cracking, v.Y_hoop_cracking_at_0_25))*math.pow(v.period_ratio, v.Y_period_ratio_at_0_25))*math.pow(v.K, v.Y_K_at_0_25))*math.pow(v.tan_phi, v.Y_tan_phi_at_0_25))*math.pow(v.cohesion, v.Y_cohesion_at_0_25))*math.pow(v.steepness, v.Y_steepness_at_0_25))*math.pow(v.roof, v.Y_roof_at_0_25))
    v.X_Y_at_0_25 = (v.X_law_at_0_25/math.pow((1+math.pow((v.X_law_at_0_25/max(v.Y_law_at_0_25, 1e-09)), 3)), (1/3)))
    v.p_at_0_25 = (v.p_0_at_0_25+((v.gamma*v.R)*v.X_Y_at_0_25))
    v.X_law_at_0_5 = ((((((((((v.X_at_0_5*math.pow(v.pga, v.X_pga_at_0_5))*math.pow(v.beta_0, v.X_beta_0_at_0_5))*math.pow(v.beta_1, v.X_beta_1_at_0_5))*math.pow(v.beta_2, v.X_beta_2_at_0_5))*math.pow(v.slenderness, v.X_slenderness_at_0_5))*math.pow(v.period_ratio, v.X_period_ratio_at_0_5))*math.pow(v.stiffness_ratio, v.X_stiffness_ratio_at_0_5))*math.pow(v.damping, v.X_damping_at_0_5))*math.pow(v.K, v.X_K_at_0_5))*math.pow(v.cohesion, v.X_cohesion_at_0_5))
    v.Y_law_at_0_5 = ((((((((((((((v.Y_at_0_5*math.pow(v.pga, v.Y_pga_at_0_5))*math.pow(v.intensity, v.Y_intensity_at_0_5))*math.pow(v.beta_1, v.Y_beta_1_at_0_5))*math.pow(v.beta_2, v.Y_beta_2_at_0_5))*math.pow(v.slenderness, v.Y_slenderness_at_0_5))*math.pow(v.stiffness_ratio, v.Y_stiffness_ratio_at_0_5))*math.pow(v.bend_cracking, v.Y_bend_cracking_at_0_5))*math.pow(v.hoop_cracking, v.Y_hoop_cracking_at_0_5))*math.pow(v.period_ratio, v.Y_period_ratio_at_0_5))*math.pow(v.K, v.Y_K_at_0_5))*math.pow(v.tan_phi, v.Y_tan_phi_at_0_5))*math.pow(v.cohesion, v.Y_cohesion_at_0_5))*math.pow(v.steepness, v.Y_steepness_at_0_5))*math.pow(v.roof, v.Y_roof_at_0_5))
    v.X_Y_at_0_5 = (v.X_law_at_0_5/math.pow((1+math.pow((v.X_law_at_0_5/max(v.Y_law_at_0_5, 1e-09)), 3)), (1/3)))
    v.p_at_0_5 = (v.p_0_at_0_5+((v.gamma*v.R)*v.X_Y_at_0_5))
    v.X_law_at_0_75 = ((((((((((v.X_at_0_75*math.pow(v.pga, v.X_pga_at_0_75))*math.pow(v.beta_0, v.X_beta_0_at_0_75))*math.pow(v.beta_1, v.X_beta_1_at_0_75))*math.pow(v.beta_2, v.X_beta_2_at_0_75))*math.pow(v.slenderness, v.X_slenderness_at_0_75))*math.pow(v.period_ratio, v.X_period_ratio_at_0_75))*math.pow(v.stiffness_ratio, v.X_stiffness_ratio_at_0_75))*math.pow(v.damping, v.X_damping_at_0_75))*math.pow(v.K, v.X_K_at_0_75))*math.pow(v.cohesion, v.X_cohesion_at_0_75))
    v.Y_law_at_0_75 = ((((((((((((((v.Y_at_0_75*math.pow(v.pga, v.Y_pga_at_0_75))*math.pow(v.intensity, v.Y_intensity_at_0_75))*math.pow(v.beta_1, v.Y_beta_1_at_0_75))*math.pow(v.beta_2, v.Y_beta_2_at_0_75))*math.pow(v.slenderness, v.Y_slenderness_at_0_75))*math.pow(v.stiffness_ratio, v.Y_stiffness_ratio_at_0_75))*math.pow(v.bend_cracking, v.Y_bend_cracking_at_0_75))*math.pow(v.hoop_cracking, v.Y_hoop_cracking_at_0_75))*math.pow(v.period_ratio, v.Y_period_ratio_at_0_75))*math.pow(v.K, v.Y_K_at_0_75))*math.pow(v.tan_phi, v.Y_tan_phi_at_0_75))*math.pow(v.cohesion, v.Y_cohesion_at_0_75))*math.pow(v.steepness, v.Y_steepness_at_0_75))*math.pow(v.roof, v.Y_roof_at_0_75))
    v.X_Y_at_0_75 = (v.X_law_at_0_75/math.pow((1+math.pow((v.X_law_at_0_75/max(v.Y_law_at_0_75, 1e-09)), 3)), (1/3)))
    v.p_at_0_75 = (v.p_0_at_0_75+((v.gamma*v.R)*v.X_Y_at_0_75))
    v.X_law_at_1 = ((((((((((v.X_at_1*math.pow(v.pga, v.X_pga_at_1))*math.pow(v.beta_0, v.X_beta_0_at_1))*math.pow(v.beta_1, v.X_beta_1_at_1))*math.pow(v.beta_2, v.X_beta_2_at_1))*math.pow(v.slenderness, v.X_slenderness_at_1))*math.pow(v.period_ratio, v.X_period_ratio_at_1))*math.pow(v.stiffness_ratio, v.X_stiffness_ratio_at_1))*math.pow(v.damping, v.X_damping_at_1))*math.pow(v.K, v.X_K_at_1))*math.pow(v.cohesion, v.X_cohesion_at_1))
    v.Y_law_at_1 = ((((((((((((((v.Y_at_1*math.pow(v.pga, v.Y_pga_at_1))*math.pow(v.intensity, v.Y_intensity_at_1))*math.pow(v.beta_1, v.Y_beta_1_at_1))*math.pow(v.beta_2, v.Y_beta_2_at_1))*math.pow(v.slenderness, v.Y_slenderness_at_1))*math.pow(v.stiffness_ratio, v.Y_stiffness_ratio_at_1))*math.pow(v.bend_cracking, v.Y_bend_cracking_at_1))*math.pow(v.hoop_cracking, v.Y_hoop_cracking_at_1))*math.pow(v.period_ratio, v.Y_period_ratio_at_1))*math.pow(v.K, v.Y_K_at_1))*math.pow(v.tan_phi, v.Y_tan_phi_at_1))*math.pow(v.cohesion, v.Y_cohesion_at_1))*math.pow(v.steepness, v.Y_steepness_at_1))*math.pow(v.roof, v.Y_roof_at_1))
    v.X_Y_at_1 = (v.X_law_at_1/math.pow((1+math.pow((v.X_law_at_1/max(v.Y_law_at_1, 1e-09)), 3)), (1/3)))
    v.p_at_1 = (v.p_0_at_1+((v.gamma*v.R)*v.X_Y_at_1))
    v.A_law = ((((((((v.A*math.pow(v.pga, v.A_pga))*math.pow(v.beta_0, v.A_beta_0))*math.pow(v.beta_1, v.A_beta_1))*math.pow(v.beta_2, v.A_beta_2))*math.pow(v.slenderness, v.A_slenderness))*math.pow(v.period_ratio, v.A_period_ratio))*math.pow(v.stiffness_ratio, v.A_stiffness_ratio))*math.pow(v.damping, v.A_damping))
    v.B_law = (((((((((v.B*math.pow(v.pga, v.B_pga))*math.pow(v.intensity, v.B_intensity))*math.pow(v.beta_1, v.B_beta_1))*math.pow(v.beta_2, v.B_beta_2))*math.pow(v.slenderness, v.B_slenderness))*math.pow(v.stiffness_ratio, v.B_stiffness_ratio))*math.pow(v.bend_cracking, v.B_bend_cracking))*math.pow(v.axial_ratio, v.B_axial_ratio))*math.pow(v.base_strength, v.B_base_strength))
    v.A_B = (v.A_law/math.pow((1+math.pow((v.A_law/max(v.B_law, 1e-09)), 3)), (1/3)))
    v.V = (v.W*v.A_B)
    v.P_law = ((((((((v.P*math.pow(v.pga, v.P_pga))*math.pow(v.beta_0, v.P_beta_0))*math.pow(v.beta_1, v.P_beta_1))*math.pow(v.beta_2, v.P_beta_2))*math.pow(v.slenderness, v.P_slenderness))*math.pow(v.period_ratio, v.P_period_ratio))*math.pow(v.stiffness_ratio, v.P_stiffness_ratio))*math.pow(v.damping, v.P_damping))
    v.Q_law = (((((((((v.Q*math.pow(v.pga, v.Q_pga))*math.pow(v.intensity, v.Q_intensity))*math.pow(v.beta_1, v.Q_beta_1))*math.pow(v.beta_2, v.Q_beta_2))*math.pow(v.slenderness, v.Q_slenderness))*math.pow(v.stiffness_ratio, v.Q_stiffness_ratio))*math.pow(v.bend_cracking, v.Q_bend_cracking))*math.pow(v.axial_ratio, v.Q_axial_ratio))*math.pow(v.base_strength, v.Q_base_strength))
    v.P_Q = (v.P_law/math.pow((1+math.pow((v.P_law/max(v.Q_law, 1e-09)), 3)), (1/3)))
    v.M = ((v.W*v.z)*v.P_Q)
    v.demand = ((((v.pga*v.F)*math.pow(v.beta_2, v.F_beta_2))*math.pow(v.axial_ratio, v.F_axial_ratio))*math.pow(v.base_strength, v.F_base_strength))
    v.risk = (math.pow(v.demand, v.F_n)/(1+math.pow(v.demand, v.F_n)))
    return [v.d, (v.h+v.h_h), v.h, ((v.h+v.h_h)/v.d), (v.h/v.d), v.gamma, v.phi, v.mu, v.E, v.pga, (v.h/v.d), v.K, v.c, v.xi, (v.t/v.d), (v.h_w/v.h), (v.t_r/v.d), v.E_c, v.axial_ratio, v.hoop_use, v.rho_v, v.slope, (v.r_o/v.R), (v.t_h/v.d), (v.h_s-v.h_h)]


def main() -> None:
    sys.stdout.reconfigure(errors="replace")  # Not every console has Greek letters.
    parser = argparse.ArgumentParser(description="Peak earthquake pressure on a silo wall, in kPa.")
    flags = dict(radius="radius_m", unit_weight="unit_weight_kn_m3", pga="pga_g", phi="phi_deg", mu="mu")
    for flag, name in flags.items():
        parser.add_argument("--" + flag.replace("_", "-"), dest=name, type=float, required=True)
    parser.add_argument("--at", default=",".join(DATA["stations"]), help="stations, such as hopper,0,0.5")
    parser.add_argument("--form", choices=list(DATA["forms"]))
    parser.add_argument("--sa", choices=DATA["readings"])
    parser.add_argument("--margin", action=argparse.BooleanOptionalAction)
    parser.add_argument("--extrapolate", action="store_true")
    parser.set_defaults(**DATA["defaults"])
    given = vars(parser.parse_args())
    stations = [station.strip() for station in given.pop("at").split(",")]
    try:
        results = [peak_pressure(station=station, **given) for station in stations]
    except ValueError as error:
        parser.error(str(error))
    print("".join(f"{name:>15}" for name in ("station", *max(results, key=len))))
    for station, result in zip(stations, results):
        cells = ("not known" if value is None else f"{value:.3f}" for value in result.values())
        print("".join(f"{cell:>15}" for cell in (station, *cells)))
    print(f"\nForm: {given['form']}. S_a: {given['sa']}.", *DATA["notices"], *DATA["about"], sep="\n")


if __name__ == "__main__":
    main()
