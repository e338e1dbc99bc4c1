"""What the trade calls each column of a customer list, by language and by field, the surest first."""


def words(text: str) -> list[str]:
    return [" ".join(word.split()) for word in text.split(",")]


def _each(pattern: str, firsts: str, seconds: str) -> str:
    return ", ".join(pattern.format(first, second) for first in words(firsts) for second in words(seconds))


CUSTOMER = """customer, outlet, dealer, account, client, retailer, shop, store, party, distributor, cust,
    acct, a/c, stockist, chemist, pharmacy, doctor, firm, company, business, dr, hcp, hco, physician,
    prescriber, clinic, hospital, institution, organisation, organization, merchant, debtor, site, ship to,
    sold to, pos"""
# Alone, such a word is the code where nothing else is, and otherwise the name.
FOREIGN_CUSTOMER = "kunde, firma, debitor, cliente, société, entreprise, empresa"
_EXECUTIVE = """executive, sales executive, field executive, marketing executive, exec, sales exec, sales rep,
    rep, sales representative, representative, salesperson, salesman, sales officer, field officer, agent,
    assigned to, account manager, account owner, medical representative, medical rep, field rep, mr, dsr, psr,
    sales employee, merchandiser, territory manager, customer owner, owner of the account,
    key account manager, area sales manager, relationship manager, beat officer"""
_CLASS = "class, classification, category, grade, tier, segment"
_HOURS = "opening hours, hours, timing, timings, visiting hours, business hours, time window, visit window"
_SITES = "visit, billing, shipping, delivery, mailing, business, primary, main, site, clinic"


def _of_customer(text: str) -> str:
    return _each("{1} {0}", text, CUSTOMER)


def _of_site(text: str) -> str:
    return f"{text}, {_each('{0} {1}', _SITES, text)}"


_ENGLISH = {
    "code": f"""code, {_of_customer("code, id, no, number, num, ref")}, id, ref, reference, erp code, erp id,
        sap code, sap id, crm id, external id, record id, npi, msl no, unique id""",
    "former_code": _each("{0} {1}", "former, old, previous", "code, id, customer code, account no"),
    "name": f"""name, {_of_customer("name")}, {_each("{0} {1}", "name of, name of the", CUSTOMER)}, name 1,
        full name, trading name, doctor's name""",
    "first_name": "first name, given name, forename",
    "last_name": "last name, surname, family name",
    "class": f"{_CLASS}, {_of_customer(_CLASS)}, cat, abc, abc class, priority, rating",
    "executive": f"{_EXECUTIVE}, {_each('{0} {1}', _EXECUTIVE, 'name')}, so name, territory, region, "
    + _each("{0} {1}", _EXECUTIVE, "code, id"),
    "standing_days": """standing day, standing days, visit day, visit days, visiting day, beat day, beat days,
        call day, call days, route day, route days, day of visit, pjp day, journey day, fixed day""",
    "frequency": """visits, how often, own visits, no of visits, number of visits, visit count,
        required visits, visit frequency, frequency, call frequency, calls, no of calls, freq, visit freq,
        frequency of visit, frequency of visits, visiting frequency, target frequency, planned visits,
        target visits, target calls, visit cycle, call cycle, visit interval, call interval, visit rhythm,
        visit every, cadence, days between visits, weeks between visits, months between visits,
        beat frequency,
        visits planned, visits target, visits required, visit target, calls planned, call target""",
    "frequency_unit": "frequency unit, visit frequency unit, interval unit, cycle unit, frequency type",
    "last_visit": """last visit, last visit date, last visited, last visited on, date of last visit,
        last call, last call date, last seen, previous visit""",
    "leeway": "leeway",
    "max_shift": "give or take",
    "minutes": """visit length, visit duration, call duration, call length, length of visit, service time,
        time on site, time per visit, minutes per visit, visit minutes""",
    "hours": """open days and hours, opening hours, open hours, opening times, business hours, visiting hours,
        available days & time, available days and time, available days and times, consulting hours,
        clinic hours, office hours, trading hours, store hours, time window, opd timings""",
    "open_days": """open days, opening days, days open, open on, open weekdays, available days,
        days available, available on, working days, business days, trading days, consulting days, opd days""",
    "closed_weekdays": """closed weekdays, closed weekday, weekly off, weekly offs, week off, weekly off day,
        weekly off days, weekly holiday, weekly closure, weekly closure days, weekly closing, closed days,
        closed day, days closed, closing day, closing days, closure days, closure day, off day, off days,
        day off, days off, closed on, closed,
        not available on, unavailable on, not available days, unavailable days, no visit days, shut on""",
    "closed_dates": """closed dates, closed date, closure dates, closure date, dates closed, closed on dates,
        closing dates, closures, holidays, holiday dates, shutdown, blackout dates, unavailable dates,
        dates""",
    "closed_from": "closed from, closure start, closure from, holiday from, geschlossen von, fermé du",
    "closed_until": """closed to, closed until, closed till, closure end, closure to, holiday to,
        geschlossen bis, fermé au""",
    "opens": _each("{0} {1}", _HOURS, "from, start"),
    "closes": _each("{0} {1}", _HOURS, "to, until, end"),
    "weekdays": "weekdays, weekday, day of week, days of the week",
    "phone": """phone, phone no, phone number, telephone, telephone no, telephone number, tel, tel no, mobile,
        mobile no, mobile number, mobile phone, contact no, contact number, cell, cell phone, phone 1, mob,
        mob no, business phone, main phone, work phone""",
    "address": f"""address, address line, street address, full address, postal address, addr, street,
        {_of_customer("address")}, {_of_site("street, address, address line")}, address 1 street, location""",
    "house_number": "house number, house no, street number, street no",
    "postcode": f"""{_of_site("postcode, postal code, zip, zip code, zip/postal code, pin code, pin")},
        address 1 zip/postal code""",
    "town": f"{_of_site('city, town, town/city, city/town')}, address 1 city, village",
    "state": f"{_of_site('state, province, state/province, county')}, address 1 state/province",
    "country": _of_site("country, country/region, country code, country/region code")
    + ", address 1 country/region",
    "area": """area, area name, beat, beat name, route, route name, route no, route code, patch, brick,
        locality""",
    "latitude": f"{_of_site('latitude, lat')}, gps latitude, gps lat",
    "longitude": f"{_of_site('longitude, long, lon, lng')}, gps longitude, gps long",
    "location": """coordinates, gps, gps location, gps coordinates, lat long, lat lon, lat lng,
        latitude longitude, long lat, lon lat, lng lat, longitude latitude, geolocation, map link,
        google maps, google maps link, map""",
    "active": "active, is active, active status",
    "inactive": "inactive, is inactive, deactivated",
}
_GERMAN = {
    "code": """kundennummer, kunden-nr, kd-nr, kd-nummer, kunden-id, kundencode, debitorennummer,
        debitoren-nr, debitor-nr""",
    "former_code": "alte kundennummer",
    "name": "kundenname, firmenname",
    "first_name": "vorname",
    "last_name": "nachname",
    "class": "klasse, kundenklasse, kategorie, kundenkategorie, klassifizierung, abc-klasse, priorität",
    "executive": """außendienst, außendienstmitarbeiter, ad-mitarbeiter, adm, vertreter, verkäufer, betreuer,
        kundenbetreuer, vertriebsmitarbeiter, gebietsleiter""",
    "standing_days": "besuchstag, besuchstage, tourtag, tourentag",
    "frequency": """besuche, anzahl besuche, besuchsfrequenz, besuchshäufigkeit, besuchsrhythmus,
        besuchsturnus, besuchsintervall, frequenz, häufigkeit, rhythmus, turnus""",
    "last_visit": "letzter besuch, letzter besuch am, zuletzt besucht",
    "minutes": "besuchsdauer",
    "hours": "öffnungszeiten, oeffnungszeiten, besuchszeiten, sprechzeiten, sprechstunden, geschäftszeiten",
    "open_days": "öffnungstage, geöffnet am",
    "closed_weekdays": "ruhetag, ruhetage, geschlossen, geschlossen am, schließtag",
    "closed_dates": "betriebsferien, betriebsurlaub, schließtage, urlaub",
    "weekdays": "wochentag, wochentage",
    "phone": "telefon, telefonnummer, telefon-nr, tel-nr, mobil, handy",
    "address": "straße, anschrift, adresse, str, straße und hausnummer, straße/nr",
    "house_number": "hausnummer, haus-nr",
    "postcode": "plz, postleitzahl, plz/ort",
    "town": "ort, stadt",
    "state": "bundesland, kanton",
    "country": "land",
    "area": "tour, gebiet, bezirk",
    "latitude": "breitengrad",
    "longitude": "längengrad",
    "location": "koordinaten",
    "active": "aktiv",
    "inactive": "inaktiv",
}
_FRENCH = {
    "code": """code client, code du client, numéro client, numéro de client, n° client, no client, id client,
        référence client, réf client, n° de compte""",
    "former_code": "ancien code",
    "name": "raison sociale, nom du client, nom client, nom, enseigne",
    "first_name": "prénom",
    "class": "classe, catégorie, catégorie client, classement, priorité",
    "executive": "commercial, représentant, vendeur, délégué, attaché commercial, chef de secteur",
    "standing_days": "jour de visite, jours de visite, jour de passage, jours de passage, jour de tournée",
    "frequency": """visites, nombre de visites, nb visites, fréquence de visite, fréquence des visites,
        fréquence, périodicité""",
    "last_visit": "dernière visite, date de dernière visite, date de la dernière visite, dernier passage",
    "minutes": "durée de visite, durée de la visite",
    "hours": "horaires, horaires d'ouverture, heures d'ouverture",
    "open_days": "jours d'ouverture, ouvert le",
    "closed_weekdays": "fermé le, jour de fermeture, jours de fermeture, fermeture hebdomadaire, fermeture",
    "closed_dates": "dates de fermeture, fermeture annuelle, congés",
    "weekdays": "jour de la semaine, jours de la semaine",
    "phone": "téléphone, portable",
    "address": "adresse, rue",
    "postcode": "code postal, cp",
    "town": "ville, commune, localité",
    "country": "pays",
    "area": "tournée, secteur",
    "location": "coordonnées gps",
    "active": "actif",
    "inactive": "inactif",
}
_SPANISH = {
    "code": """código, código cliente, código de cliente, código del cliente, cód cliente, id cliente,
        número de cliente, nº cliente, nº de cliente, nro cliente""",
    "former_code": "código anterior",
    "name": "nombre, razón social, nombre del cliente, nombre cliente, nombre comercial",
    "last_name": "apellidos, apellido",
    "class": "clase, categoría, clasificación, segmento, prioridad",
    "executive": "vendedor, comercial, representante, ejecutivo, asesor, agente, delegado, preventista",
    "standing_days": "día de visita, días de visita, día visita",
    "frequency": """visitas, número de visitas, frecuencia de visita, frecuencia de visitas, frecuencia,
        periodicidad""",
    "last_visit": "última visita, fecha última visita, fecha de última visita, fecha de la última visita",
    "minutes": "duración de la visita, duración de visita, tiempo de visita",
    "hours": "horario, horarios, horario de atención, horario de apertura",
    "open_days": "días de apertura, días de atención",
    "closed_weekdays": """día de cierre, días de cierre, cerrado, cerrado el, cerrado los, día cerrado,
        días cerrados, cierre semanal, día de descanso, descanso semanal, cierre""",
    "closed_dates": "fechas de cierre, vacaciones",
    "weekdays": "día de la semana, días de la semana",
    "phone": "teléfono, móvil, celular",
    "address": "dirección, domicilio, calle",
    "postcode": "código postal, cp",
    "town": "ciudad, población, localidad, municipio",
    "state": "provincia, estado",
    "country": "país",
    "area": "ruta, zona, barrio",
    "latitude": "latitud",
    "longitude": "longitud",
    "location": "coordenadas",
    "active": "activo",
    "inactive": "inactivo",
}
_PORTUGUESE = {
    "code": "código, código do cliente, código cliente, cód cliente, número do cliente, id do cliente",
    "former_code": "código antigo",
    "name": "nome, nome do cliente, nome cliente, nome fantasia, razão social",
    "last_name": "sobrenome",
    "class": "classe, categoria, classificação, curva abc, curva, prioridade",
    "executive": "vendedor, representante, consultor, promotor, executivo, rca",
    "standing_days": "dia de visita, dias de visita, dia da visita",
    "frequency": """visitas, número de visitas, frequência de visita, frequência de visitas, frequência,
        periodicidade""",
    "last_visit": "última visita, data da última visita",
    "minutes": "duração da visita, tempo de visita",
    "hours": "horário, horário de funcionamento, horário de atendimento",
    "open_days": "dias de funcionamento, dias de atendimento",
    "closed_weekdays": """fechado, fechado em, fechado às, dia fechado, dias fechados, dia de folga, folga,
        folga semanal, dia de fechamento, dia de encerramento, encerramento semanal, encerrado""",
    "closed_dates": "datas de fechamento, datas de encerramento, férias",
    "weekdays": "dia da semana, dias da semana",
    "phone": "telefone, telemóvel, fone, celular",
    "address": "endereço, morada, rua, logradouro",
    "postcode": "cep, código postal",
    "town": "cidade, município, localidade",
    "state": "estado, uf",
    "country": "país",
    "area": "rota, zona, bairro",
    "active": "ativo",
    "inactive": "inativo",
}
BY_LANGUAGE = {
    "English": _ENGLISH,
    "German": _GERMAN,
    "French": _FRENCH,
    "Spanish": _SPANISH,
    "Portuguese": _PORTUGUESE,
}

# Headings that say too little. Such a column holds the first of these fields that its values fit.
LOOSE = {
    "day, days, tag, tage, jour, jours, día, días": "weekdays",
    "holiday, off": "closed_weekdays closed_dates",
    "time, times, timing, timings, hours, availability, available, open, visit time, call time, best time, "
    "preferred time, morning, evening, afternoon, zeit, zeiten, uhrzeit, heures, horas": "hours",
    "duration, length, minutes, mins, min, visit time, call time, dauer, minuten, durée, duración, duração, "
    "minutos": "minutes",
    "cycle, interval, every, repeat every, rhythm, intervall, zyklus, intervalle, intervalo, "
    "ciclo": "frequency",
    "from, opens, opens at, open, open from, opening time, available from, time from, start time, von, de, "
    "desde, abre, ouverture, apertura, abertura": "opens",
    "to, until, closes, closes at, close, open to, open until, closing time, available to, time to, "
    "end time, bis, à, hasta, até, cierra, fecha": "closes",
    "unit, per, period, einheit, unité, unidad, unidade": "frequency_unit",
    "time (min), time (mins), time (minutes), time in minutes, zeit (min), temps (min)": "minutes",
    "x, x coordinate, x coord, geo x": "longitude",
    "y, y coordinate, y coord, geo y": "latitude",
    "week, visit week, beat week, week no, woche, semaine, semana": "standing_week",
    "status, customer status, account status, outlet status, statut, situação, situación": "active",
}
# What an unknown heading over weekdays, or over ticks under weekdays, may say of them.
DAY_MEANINGS = {
    "closed_weekdays": """closed, closing, closure, off, shut, holiday, unavailable, geschlossen, ruhetag,
        ruhetage, ferme, fermeture, cerrado, cierre, descanso, fechado, folga, encerrado""",
    "open_days": """open, opening, available, availability, working, geoffnet, offnungstage, ouvert,
        ouverture, abierto, apertura, aberto, funcionamento""",
    "standing_days": """visit, visits, visiting, call, calls, beat, route, pjp, besuch, besuche, besuchstag,
        besuchstage, visite, visites, passage, tournee, visita, visitas, ruta, rota""",
}
SERIAL_NUMBER = "s no, sr no, sl no, serial, serial no, serial number, sr, sn, no, row, lfd nr, nr, pos"
