"""A national file of 100 MB and a million rows."""

import random
from datetime import date, timedelta

CITIES, DAYS = 5570, 180
_HEADER = "regiao;estado;municipio;coduf;codmun;nomeRegiaoSaude;data;pop;casosAcumulado;casosNovos;obitos;taxa\n"


def write_national(path, cities=CITIES):
    """Returns the last city's last count."""
    chance = random.Random(0)
    dates = [str(date(2020, 3, 1) + timedelta(days=day)) for day in range(DAYS)]
    with path.open("w", encoding="utf-8") as file:
        file.write(_HEADER)
        for city in range(cities):
            place = f"Nordeste;E{city % 27};São João {city};{city % 27};{100000 + city};REGIONAL {city // 12}"
            cases = 0
            for day in dates:
                cases += (new := chance.randrange(10_000))
                file.write(f"{place};{day};{5_000_000 + city};{cases};{new};{cases // 40};{chance.random():.10f}\n")
    return cases
