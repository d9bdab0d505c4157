"""The pig-house model in plain Python: one scenario at a time, one day after another.

It shares no code with the program, so it is both the yardstick for speed and a cross-check. It takes a
scenario as a dictionary, without measures or measured values, and the coefficients as attributes.
"""

import math


def on_day(value, day, days):
    """A number, a start-end pair or a daily list at midday."""
    if not isinstance(value, list):
        return value
    return value[0] + (value[1] - value[0]) * (day - 0.5) / days if len(value) == 2 else value[day - 1]


def phase_on(phases, day):
    return [phase for phase in phases if phase["from_day"] <= day][-1]


def gompertz(age, rate, turning):
    return math.exp(-math.exp(-rate * (age - turning)))


def curves(house, p):
    """The weight, and the feed and water so far, at the end of each day from day 0."""
    given, category = house["round"], house["category"]
    days, start, end = given["days"], given["start_weight_kg"], given["end_weight_kg"]
    times = range(days + 1)

    def scaled(shape, total):
        return [total * (value - shape[0]) / (shape[-1] - shape[0]) for value in shape] if total else shape

    if category == "fattening_pigs":
        u = math.log(end / start) / (1 - math.exp(-p.growth_rate * days))
        age = p.growth_turning_age - math.log(u) / p.growth_rate
        weight = [start * math.exp(u) * gompertz(age + t, p.growth_rate, p.growth_turning_age) for t in times]
        feed = [gompertz(age + t, p.feed_rate, p.feed_turning_age) for t in times]
        water = [gompertz(age + t, p.water_rate, p.water_turning_age) for t in times]
    elif category == "weaned_piglets":
        weight = [start + gain for gain in scaled([p.growth_acceleration**t for t in times], end - start)]
        feed = [p.feed_acceleration**t for t in times]
        water = [p.water_acceleration**t for t in times]
    else:
        weight, feed, water = [start + (end - start) * t / days for t in times], [0.0], [0.0]
        for day in times[1:]:
            feed.append(
                feed[-1] + (phase_on(given["feed_schedule"], day)["kg_d"] if given["feed_schedule"] else 1)
            )
        feed = scaled(feed, given["feed_kg"])
        for day in times[1:]:
            t = min(day - 0.5, p.sow_water_last_day)
            ratio = sum(getattr(p, f"sow_water_{power}") * t**power for power in range(5))
            water.append(water[-1] + ratio * (feed[day] - feed[day - 1]))
    return weight, scaled(feed, given["feed_kg"]), scaled(water, given["water_kg"])


def excreta(diet, weight, gain, feed, drunk, room_c, young, p):
    """What the animal leaves in a day."""
    names = ("moisture", "crude_protein", "crude_fat", "crude_fibre", "ash", "starch", "sugar")
    moisture, protein, fat, fibre, ash, starch, sugar = (diet[f"{name}_g_kg"] / 1000 for name in names)
    share = {key: value / 100 for key, value in diet["digestibility_pct"].items()}
    other = 1 - moisture - protein - fat - fibre - ash - starch - sugar
    dcp, dfat = protein * share["protein"], fat * share["fat"]
    rest = fibre * share["fibre"] + other * share["other_carbohydrates"]
    energy = (
        p.de_protein * dcp + p.de_fat * dfat + p.de_starch * starch + p.de_sugar * sugar + p.de_rest * rest
    )

    per_protein = p.urine_energy_n / p.protein_per_n
    unspent = energy * feed - p.urine_energy * weight**p.urine_energy_power - per_protein * dcp * feed
    spare = unspent - p.maintenance * weight**p.maintenance_power
    protein_cost = p.protein_energy / p.protein_efficiency - per_protein
    fat_cost = p.fat_energy / p.fat_efficiency
    ratio = p.water_protein_correction * p.water_protein * weight**p.water_protein_power + young
    tissue = gain * (1 - p.gut_fill * weight**p.gut_fill_power)
    laid = (tissue * fat_cost - spare) / ((1 + p.ash_per_protein + ratio) * fat_cost - protein_cost)
    laid = max(0.0, min(laid, p.max_protein_gain, dcp * feed))
    lipid = (spare - protein_cost * laid) / fat_cost

    heat = unspent + per_protein * laid - p.protein_energy * laid - p.fat_energy * lipid
    latent = p.latent_base + p.latent_slope * (room_c - p.latent_shift) ** 4
    water = drunk + moisture * feed - ratio * laid
    water -= heat * latent / (p.vaporisation_heat - p.vaporisation_slope * p.body_temperature)
    water += p.water_from_carbohydrate * (rest + starch + sugar) * feed
    water += p.water_from_fat * (dfat * feed - lipid) + p.water_from_protein * (dcp * feed - laid)

    urine_n = (dcp * feed - laid) / p.protein_per_n
    urea = urine_n * p.urea_mass / p.urea_n_mass
    organic = (protein - dcp + fat - dfat + fibre + other - rest) * feed
    dry = organic + urea + ash * feed - p.ash_per_protein * laid
    faeces = (organic + ash * (1 - share["ash"]) * feed) / (p.faecal_dry_base + p.faecal_dry_slope * weight)
    return {
        "water": water,
        "dry": dry - urea * (1 - p.urea_ammonia_mass / p.urea_mass),
        "faecal": organic,
        "urine": water + dry - faeces,
        "urine_n": urine_n,
        "potential": max(0.0, p.potential_tan_base + p.potential_tan_slope * urine_n),
        "faecal_n": (protein - dcp) * feed / p.protein_per_n,
    }


def emitted_kg_m2(content, bulk_ph, celsius, speed, p):
    """The nitrogen that a square metre emits in a day."""
    kelvin = celsius + 273.15
    transfer = p.transfer * speed**p.transfer_speed_power * kelvin**p.transfer_temperature_power
    henry = p.henry * p.henry_base ** (p.henry_temperature - kelvin)
    free = 10 ** (p.surface_ph_base + p.surface_ph_slope * bulk_ph)
    free /= free + p.ionisation_factor * 10 ** (p.ionisation_base + p.ionisation_slope / kelvin)
    return transfer * free * content * p.liquid_density / henry * 86400


def vapour_kpa(celsius, p):
    k = celsius + 273.15
    powers = p.vapour_0 + p.vapour_1 * k + p.vapour_2 * k**2 + p.vapour_3 * k**3
    return math.exp(p.vapour_inverse / k + powers + p.vapour_log * math.log(k)) / 1000


def evaporated_kg_m2(celsius, speed, air_kpa, p):
    return p.evaporation * math.sqrt(speed) * max(0.0, vapour_kpa(celsius, p) - air_kpa)


def above_the_slats(house, p):
    """For each day: the floor's emission, what reaches the pit, and the pit's climate."""
    days, (weight, feed, water) = house["round"]["days"], curves(house, p)
    wet = sum(floor["wetted_m2"] for floor in house["floor"]) * p.wet_floor_scale
    emitting = sum(
        floor["wetted_m2"] * getattr(p, floor["material"] + "_emission") for floor in house["floor"]
    )
    for day in range(1, days + 1):
        diet = phase_on(house["diet"], day)
        climate = {key: on_day(value, day, days) for key, value in house["climate"].items()}
        room_c = climate["temperature_c"]
        piglet = house["category"] == "weaned_piglets"
        young = max(0.0, p.young_water * (1 - (day - 0.5) / p.young_water_days)) if piglet else 0.0
        mean, gain = (weight[day] + weight[day - 1]) / 2, weight[day] - weight[day - 1]
        out = excreta(
            diet, mean, gain, feed[day] - feed[day - 1], water[day] - water[day - 1], room_c, young, p
        )

        air_kpa = climate["relative_humidity_pct"] / 100 * vapour_kpa(room_c, p)
        floor_c = p.floor_temperature_base + p.floor_temperature_slope * room_c
        acid = (
            diet["benzoic_acid_g_kg"] / p.benzoic_acid_molar_mass * 1000 / (1 - diet["moisture_g_kg"] / 1000)
        )
        puddle = (
            p.puddle_tan_ratio * out["potential"] / out["urine"],
            p.urine_ph_base - p.urine_ph_benzoic * acid,
        )
        per_m2 = emitted_kg_m2(*puddle, floor_c, p.floor_air_speed, p)
        floor_n = min(out["potential"], per_m2 * emitting * p.wet_floor_scale)
        dried = min(
            out["urine"], out["water"], wet * evaporated_kg_m2(floor_c, p.floor_air_speed, air_kpa, p)
        )
        faecal_tan = p.faecal_tan_share * out["faecal_n"]
        organic_n = out["urine_n"] - out["potential"] + out["faecal_n"] - faecal_tan
        flow = climate["ventilation_m3_h"] / 3600 / house["room"]["area_m2"]
        yield {
            "floor_n": floor_n,
            "load": (
                out["water"] - dried,
                out["dry"],
                out["faecal"],
                organic_n,
                out["potential"] - floor_n + faecal_tan,
            ),
            "puddle": puddle,
            "air_kpa": air_kpa,
            "pit_c": p.pit_temperature_base + p.pit_temperature_slope * room_c,
            "bulk_c": p.bulk_temperature_base + p.bulk_temperature_slope * room_c,
            "speed": p.pit_air_speed_base + p.pit_air_speed_slope * flow,
            "chalk": diet["calcium_carbonate_g_kg"] / p.chalk_molar_mass,
        }


def decay_rate(dry_share, celsius, p):
    warm = min(1.0, max(0.0, (celsius - p.decay_cool) / (p.decay_warm - p.decay_cool)))
    thick = min(1.0, max(0.0, (dry_share - p.decay_thin) / (p.decay_thick - p.decay_thin)))
    cool_rate = p.decay_thin_cool * (1 - thick) + p.decay_thick_cool * thick
    return cool_rate * (1 - warm) + (p.decay_thin_warm * (1 - thick) + p.decay_thick_warm * thick) * warm


def one_round(channel, stock, days, acetic, p):
    """The nitrogen from the surface and the walls of a channel, and the stock that it leaves."""
    water, dry, faecal, organic_n, tan, refill = stock
    length, depth, share = channel["length_m"], channel["depth_m"], channel["excreta_pct"] / 100
    angles = [math.radians(angle) for angle in channel["wall_angles_deg"]]
    spread = sum(1 / math.tan(angle) for angle in angles if angle < math.pi / 2)
    bottom = channel["width_m"] - spread * depth
    scales = (p.front_wall_wetting_scale, p.back_wall_wetting_scale)
    sides = zip(channel["wetted_wall_pct"], scales, angles, strict=True)
    wet_wall = length * sum(min(1.0, pct / 100 * scale) / math.sin(angle) for pct, scale, angle in sides)
    top = p.top_layer_share * p.top_layer_hydrolysis if channel["kind"] == "manure" else 1.0
    surface_n = wall_n = since = 0
    for today in days:
        load = today["load"]
        water, dry, faecal = water + load[0] * share, dry + load[1] * share, faecal + load[2] * share
        organic_n, tan = organic_n + load[3] * share, tan + load[4] * share
        section = (water + dry) / p.liquid_density / length
        level = (
            (math.sqrt(bottom**2 + 2 * spread * section) - bottom) / spread if spread else section / bottom
        )
        area = length * (bottom + spread * min(level, depth))
        possible = area * evaporated_kg_m2(today["pit_c"], today["speed"], today["air_kpa"], p)
        water -= min(possible, max(0.0, water + dry - dry / p.max_dry_share))
        rate = decay_rate(dry / (water + dry), today["bulk_c"], p)
        dry, faecal = dry - faecal * rate, faecal * (1 - rate)
        tan, organic_n = tan + organic_n * rate, organic_n * (1 - rate)
        if wet_wall:
            per_m2 = emitted_kg_m2(*today["puddle"], today["pit_c"], today["speed"], p)
            lost = min(tan, wet_wall * max(0.0, depth - level) * per_m2)
            wall_n, tan = wall_n + lost, tan - lost
        mass = water + dry
        ph = p.slurry_ph_base + p.slurry_ph_tan * tan / mass * 1000 / p.n_molar_mass
        ph += p.slurry_ph_chalk * today["chalk"] - p.slurry_ph_acetic * acetic * max(0.0, 1 - refill / mass)
        lost = min(tan, area * emitted_kg_m2(top * tan / mass, ph, today["pit_c"], today["speed"], p))
        surface_n, tan, since = surface_n + lost, tan - lost, since + 1
        limit = channel["drain_at_surface_m2"] or math.inf
        if today is days[-1] or since == channel["drain_every_days"] or area >= limit or level >= depth:
            kept, since = min(1.0, channel["residual_kg"] / mass), 0
            water, dry, faecal, organic_n, tan = (
                part * kept for part in (water, dry, faecal, organic_n, tan)
            )
            water, refill = water + channel["refill_water_kg"], refill * kept + channel["refill_water_kg"]
    return surface_n, wall_n, (water, dry, faecal, organic_n, tan, refill)


def sources(house, p):
    """The floor's, the pit's and the walls' emission, in kg NH3 per place per year."""
    days = list(above_the_slats(house, p))
    acetic = house["slurry"]["acetic_acid_mol_kg"] * p.acetic_acid_scale
    pit = walls = 0.0
    for channel in house["channel"]:
        fresh, refill = days[len(days) // 2]["load"], channel["refill_water_kg"]
        water, *rest = (part * channel["residual_kg"] / (fresh[0] + fresh[1]) for part in fresh)
        stock, before = (water + refill, *rest, refill), math.inf
        for _ in range(int(p.max_rounds)):
            surface_n, wall_n, stock = one_round(channel, stock, days, acetic, p)
            if abs(surface_n + wall_n - before) <= p.settle_tolerance * (surface_n + wall_n):
                break
            before = surface_n + wall_n
        pit, walls = pit + surface_n, walls + wall_n
    yearly = 365 / len(days) * p.occupancy * p.nh3_molar_mass / p.n_molar_mass
    return sum(today["floor_n"] for today in days) * yearly, pit * yearly, walls * yearly
