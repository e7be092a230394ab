"""The words of headers in English, Portuguese, Spanish and Italian, grouped by what they signal."""

import re
from functools import lru_cache

from seirqc.language.parsing import fold
from seirqc.reading.decoding import repaired

_GROUPS = {
    "cases": "case cases caso casos casi contagios contagiados contagi contagiati infections infected infectados",
    "confirmed": "confirmed confirmado confirmados confirmadas confirmacoes confermati conf confirm",
    "positive": "positive positives positivo positivos",
    "positivi": "positivi",
    "deaths": """death deaths dead died deceased fatalities fatal fatais obito obitos morte mortes mortos muerte muertes
        muertos fallecido fallecidos fallecidas fallecimientos defuncion defunciones def decesos deceduti decessi morti
        falecidos falecimentos""",
    "recovered": """recovered recoveries recovery cured recuperado recuperados recuperadas recuperacoes curado curados
        curas guariti""",
    "discharged": "discharged discharges altas dimessi",
    "icu": "icu icus itu uti utis uci ucis cti intensive intensiva intensivas intensivo intensivos",
    "ward": """ward wards enfermaria enfermarias enf enferm planta sala ordinari ordinario
        reparto medica convencional convencionales basicas""",
    "clinical": "clinical clinico clinicos clinica",
    "hospital": """hospital hospitals hosp hospitalised hospitalized inpatient inpatients internado internados
        internadas hospitalizado hospitalizados ospedalizzati ricoverati ingresados""",
    "patients": "patient patients paciente pacientes pazienti census inpatient inpatients internados ricoverati",
    "occupied": "occupied ocupado ocupados ocupadas occupati used use uso",
    "occupancy": "occupancy ocupacao ocupacion occupazione",
    "current": "current currently now atual atuais atualmente actual actuales actualmente attuali attualmente",
    "beds": "bed beds leito leitos cama camas posti letto letti",
    "capacity": """capacity capacidade capacidad capacita existentes instalados instaladas habilitados habilitadas
        ofertados oferta dotacion staffed operacionais""",
    "free": "available free vacant disponiveis disponivel disponibles disponibili livres libres liberi vagos vagas",
    "admissions": """admission admissions admitted admissoes admisiones internacao internacoes internamentos ingresos
        ingressi ricoveri hospitalizations hospitalisations hospitalizacoes hospitalizaciones entradas""",
    "symptoms": "symptoms symptom symptomatic sintomas sintomi sintomaticos onset",
    "not": "non not nao no sem sin senza without excluding excl exceto fora",
    "population": """population pop populacao poblacion popolazione habitantes inhabitants abitanti residents
        residenti hab habitante""",
    "estimated": "estimated estimate estimada estimados estimadas estimativa stimati",
    "new": """new novo novos nova novas nuevo nuevos nuevas nuovi nuove increase increment incremento incident 24""",
    "daily": "daily diario diarios diaria diarias giornalieri giornaliero",
    "weekly": "weekly semanal semanais semanales settimanali",
    "cumulative": """cumulative cumulated accumulated cum cumul acumulado acumulados acumulada acumuladas acum
        cumulativo cumulativi cumulati ate hasta""",
    "total": "total totals totais totales totale totali tot",
    "per": "per by por",
    "other": """rate rates ratio taxa tx tasa tasso percent percentage pct perc percentual porcentagem porcentaje
        percentuale share proportion proporcao incidence incidencia incidenza prevalence mortality mortalidade
        mortalidad letalidade letalidad cfr million milhao millon thousand mil capita pc average avg mean media
        promedio moving rolling movel movil mobile smoothed mm ma median density densidade growth crescimento change
        variacao variacion variazione suspected suspect suspects suspeito suspeitos suspeitas sospechosos sospechosas
        sospetti sospetto probable provaveis probables possible descartado descartados discarded negative negativos
        investigacao investigation analise aguardando pending monitorados monitoramento acompanhamento isolamento
        isolados isolation aislamiento domiciliar quarantine notificados notificacoes test tests tested testes testados
        pruebas exames tamponi testati screening active ativo ativos activo activos attivi excess excesso exceso
        vaccinated vaccinations vacinados vacunados doses imported importados severe graves leves serious asymptomatic
        asintomaticos assintomaticos male female men women masculino feminino hombres mujeres children pediatric
        pediatrica pediatrico pediatricos neonatal workers staff profissionais ventilator ventilated ventilados
        ventilacao respiradores predicted projected forecast expected previstos lower upper rank index previous
        anterior yesterday ontem lat latitude long lon longitude contacts contatos srag
        biweekly""",
    "date": "date dates data fecha dt datahora datetime timestamp time periodo period",
    "day": "day dia giorno today hoje hoy oggi",
    "month": "month mes mese",
    "year": "year ano anno anio",
    "week": "week semana settimana epi epidem epidemiological epidemiologica epidemiologico",
    "end": "end ending fim final fin fine",
    "reported": "reported report rep reporte reportados notificacao notificacion notifica boletim informe publish",
    "continent": "continent continente who oms",
    "country": "country countries pais paises nation nazione stato paese",
    "region": "region regions regiao regione macrorregiao ccaa comunidad autonoma",
    "state": "state states estado estados uf entidad departamento department",
    "province": "province provinces provincia",
    "health": "health saude salud drs regional sanitaria",
    "city": """city cities town county municipality municipio municipios munic mun cidade ciudad comune comuna citta
        concelho canton admin""",
    "district": "district distrito bairro barrio borough neighbourhood",
    "place": """location place local localidade localidad lugar area entity territory territories territorio
        jurisdiction""",
    "name": "name nome nombre denominazione nom",
    "code": "code cod codigo codice id iso ibge fips ine istat sigla geo uid abbreviation abbr nuts",
    "type": "type tipo level nivel",
    "group": "sex sexo sesso gender genero age edad idade eta etaria etario race raca",
    "value": "value values valor valore count counts n num number numero nro qtd qtde quantidade cantidad conteggio",
    "filler": """of the in on to at and with due from as so far de do da dos das del della di em en na nos con com e y a
        o la el los las pelo pela all covid coronavirus corona sars cov ncov virus disease doenca last latest
        ultimo ultimas h hours horas people persons pessoas personas persone care unit units terapia cuidados unidade
        unidades unidad general geral tcu residente registrados lab
        laboratory laboratorio adult adulto adultos""",
}
UNKNOWN, NUMBER = "unknown", "number"
RANGE = " … "
"""Joins the first and last of several headers. Their words, as in "Alabama … New York", signal nothing."""
_SIGNALS: dict[str, set[str]] = {}
for _signal, _words in _GROUPS.items():
    for _word in _words.split():
        _SIGNALS.setdefault(_word, set()).add(_signal)

# Covid-19, SARS-CoV-2, census years and footnotes: numbers that are not windows, ages or denominators.
_HARMLESS = re.compile(r"(?<=covid)[\W_]*19|(?<=cov)[\W_]*2|(?<!\d)(?:19|20)\d\d(?!\d)|[(\[]\d[)\]]$|\[#\d+\]")


def plain_name(text: str) -> str:
    """Without case, accents or punctuation."""
    return " ".join(re.findall(r"[^\W_]+", fold(repaired(text))))


@lru_cache(maxsize=4096)
def words(header: str) -> tuple[str, ...]:
    text = re.sub(r"[¹²³⁴ºª°]", "", repaired(header[:200])).replace("%", " percent ")
    text = re.sub(r"(?<=[a-zà-ÿ]{2}|By)(?=[A-ZÀ-Ý])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text)
    found = re.findall(r"[^\W\d_]+|\d+", _HARMLESS.sub(" ", fold(text)))
    return tuple(part for word in found for part in _unglued(word) or [word])


def signals(header: str) -> set[str]:
    if RANGE in header:
        return {"value"}
    found = words(header)
    if "+" in header:
        # "UTI geral" is a kind of ICU, but in "UTI + geral" the general beds are the wards.
        found = tuple("ward" if word in ("geral", "general") else word for word in found)
    return set().union(*(_SIGNALS.get(word, {NUMBER if word.isdigit() else UNKNOWN}) for word in found))


@lru_cache(maxsize=4096)
def _unglued(word: str) -> tuple[str, ...]:
    """The known words that make up `totalcases` or `coduf`, or nothing."""
    if word in _SIGNALS:
        return (word,)
    for cut in range(min(len(word) - 2, 20), 1, -1):
        first, rest = word[:cut], word[cut:]
        # Short words would find themselves inside any name.
        long_enough = all(len(part) > 2 or part in ("de", "in", "dt", "uf", "id") for part in (first, rest))
        if first in _SIGNALS and long_enough and (parts := _unglued(rest)):
            return (first, *parts)
    return ()
