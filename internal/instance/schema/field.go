package schema

import "math"

// Unit is the kind of a value, which says how a file's decimals are scaled.
type Unit uint8

// The kinds of value.
const (
	Name Unit = iota
	Count
	Time
	Cost
	// Rate is a cost for each unit of time.
	Rate
)

// None is the value of a limit that is not set.
const None int64 = math.MinInt64

// Field is a value as files name it. Problems share fields.
type Field struct {
	// Key is its key in JSON, and Words its name in messages.
	Key, Words string
	Unit       Unit
	// Default stands in where a table has no such column. None makes it a limit.
	Default int64
	// Strong and Weak list its usual column headers, in small letters and
	// without spaces. A weak one has other meanings too.
	Strong, Weak string
	// Translated lists Spanish, Portuguese, German and French headers, without
	// accents and without words such as "de".
	Translated string
	// Option, unless empty, is the reader option that stands in for a column.
	// Help has the value's placeholder in back quotes.
	Option, Help string
}

// The fields that readers and charts rely on.
var (
	ID = &Field{Key: "id", Words: "id",
		Strong:     "id job jobid jobcode jobno jobnr jobnumber jobnum jobindex order orderid orderno ordernumber ordercode workorder task taskid",
		Weak:       "name jobname taskname code no nr number index i j lot",
		Translated: "tarea trabajo pedido orden tarefa trabalho ordem ordemproducao auftrag auftragsnummer auftragsnr aufgabe tache travail commande ordre"}
	Family = &Field{Key: "family", Words: "family",
		Strong: "family families familyid familyname familyno familycode familyindex fam group groupid groupname groupno productfamily productgroup setupfamily setupgroup",
		Weak:   "f class classid", Translated: "familia grupo familie gruppe produktfamilie produktgruppe rustfamilie famille groupe"}
	Processing = &Field{Key: "p", Words: "processing time", Unit: Time,
		Option: "processing_time", Help: "the processing `TIME` that all jobs share",
		Strong: "p pt processingtime processtime proctime ptime processing duration processingduration runtime executiontime bursttime timeperitem itemtime unittime processingtimeperitem unitprocessingtime",
		Weak:   "time t worktime length hour minute",
		Translated: "tiempo tiempoproceso tiempoprocesamiento tiempoprocesado tiempoejecucion tiempoproduccion duracion " +
			"tempo tempoprocessamento tempoprocesso tempoexecucao tempoproducao duracao " +
			"dauer zeit bearbeitungszeit bearbeitungsdauer prozesszeit fertigungszeit laufzeit " +
			"duree temps tempstraitement dureetraitement tempsexecution dureeexecution tempsoperatoire dureeoperatoire"}
	Due = &Field{Key: "d", Words: "due date", Unit: Time, Option: "due", Help: "the due `DATE` that all jobs share",
		Strong: "d dd due duedate duetime dueby deadline softdeadline commonduedate familyduedate", Weak: "deliverydate",
		Translated: "fechaentrega fechalimite fechavencimiento vencimiento plazo plazoentrega " +
			"dataentrega datalimite datavencimento dataprometida datadevida vencimento prazo prazoentrega " +
			"termin liefertermin lieferdatum endtermin falligkeit faelligkeit falligkeitstermin falligkeitsdatum fertigstellungstermin frist " +
			"echeance dateecheance datelimite datelivraison datedue delai"}
	Items = &Field{Key: "items", Words: "number of items", Unit: Count, Default: 1,
		Strong: "item numitem nitem numberofitem noofitem itemcount quantity quantities qty lotsize", Weak: "q piece",
		Translated: "cantidad quantidade qtd qtde menge stuckzahl stueckzahl losgroße losgrosse quantite"}
	Setup = &Field{Key: "setup", Words: "setup time", Unit: Time,
		Option: "setup", Help: "the setup `TIME` of every batch, family or sublot",
		Strong: "setup setuptime setupduration changeover changeovertime familysetup familysetuptime batchsetup batchsetuptime", Weak: "s",
		Translated: "preparacion tiempopreparacion tiemposetup tiempocambio preparacao tempopreparacao temposetup tempotroca " +
			"rustzeit ruestzeit umrustzeit reglage tempsreglage tempspreparation tempschangement"}
	Release = &Field{Key: "r", Words: "release date", Unit: Time,
		Strong: "r rt rd release releasedate releasetime released reldate ready readytime readydate readyat arrival arrivaltime arrivaldate " +
			"earlieststart earlieststarttime earlieststartdate availablefrom availableat availabletime availabledate notbefore",
		Weak: "at rel available availability",
		Translated: "liberacion fechaliberacion tiempoliberacion llegada fechallegada tiempollegada fechadisponibilidad " +
			"liberacao dataliberacao tempoliberacao chegada datachegada tempochegada datadisponibilidade " +
			"freigabe freigabetermin freigabedatum freigabezeit ankunft ankunftszeit bereitstellungstermin fruhesterstart " +
			"disponibilite datedisponibilite arrivee datearrivee dateauplustot"}
	Weight = &Field{Key: "w", Words: "weight", Unit: Cost, Default: 1,
		Strong: "w weight tardinessweight tardyweight lateweight weightperitem itemweight",
		Weak:   "penalty penalties latepenalty tardinesspenalty latenesspenalty tardinesscost importance",
		Translated: "peso multa penalizacion penalidad ponderacion pesoatraso multaatraso penalidade penalidadeatraso custoatraso " +
			"gewicht gewichtung strafe strafkosten verspatungskosten poids penalite penaliteretard ponderation"}
	Earliness = &Field{Key: "e", Words: "earliness weight", Unit: Rate, Default: 1,
		Strong: "earliness earlinessweight earlinesspenalty earlinesspenalties earlinesscost earlyweight earlypenalty earlycost", Weak: "e",
		Translated: "pesoadelanto penalizacionadelanto pesoantecipacao pesoadiantamento penalidadeantecipacao custoantecipacao " +
			"verfruhungskosten penaliteavance poidsavance"}
	LateCost  = &Field{Key: "u", Words: "fixed penalty", Unit: Cost, Strong: "u bias fixedpenalty fixedcost"}
	SetupCost = &Field{Key: "setup_cost", Words: "setup cost", Unit: Cost, Default: 1,
		Option: "setup_cost", Help: "the `COST` of a setup in setup-cost and total-cost", Strong: "setupcost changeovercost",
		Translated: "costopreparacion costepreparacion costocambio costecambio custopreparacao custosetup custotroca rustkosten ruestkosten umrustkosten coutreglage coutchangement"}
	Deadline = &Field{Key: "deadline", Words: "hard deadline", Unit: Time, Default: None,
		Strong: "harddeadline hardduedate harddue strictdeadline firmdeadline finaldeadline absolutedeadline dropdead dropdeaddate " +
			"latestend latestendtime latestenddate latestfinish latestfinishtime latestfinishdate latestcompletion latestcompletiontime latestcompletiondate " +
			"mustendby mustfinishby mustcompleteby nolaterthan notlaterthan notafter",
		Translated: "finmastardio prazofatal spatestesende spaetestesende spatesterendtermin dateauplustard finauplustard datebutoir"}
	Holding    = &Field{Key: "h", Words: "holding cost", Unit: Rate, Strong: "holding holdingcost wipcost flowtimecost"}
	RejectCost = &Field{Key: "reject_cost", Words: "reject cost", Unit: Cost, Default: None,
		Strong:     "rejectcost rejectioncost rejectpenalty rejectionpenalty outsourcecost outsourcingcost subcontractcost subcontractingcost cancellationcost declinecost",
		Translated: "costorechazo costerechazo custorejeicao ablehnungskosten fremdvergabekosten coutrejet coutrefus"}
	ClosingSetup = &Field{Key: "closing_setup", Words: "closing setup", Unit: Time,
		Strong: "closingsetup closingsetuptime finalsetup finalsetuptime finalcleaning finalcleaningtime finalcleanup finalteardown"}
	ClosingCost = &Field{Key: "closing_cost", Words: "closing cost", Unit: Cost, Strong: "closingcost closingsetupcost finalsetupcost finalcleaningcost"}
)

// The fields that are not single numbers: see extra.go.
var (
	After = &Field{Key: "after", Words: "predecessors",
		Strong: "after afterjob afterorder aftertask comesafter runafter runsafter mustcomeafter mustrunafter follow mustfollow pred predecessor predecessorid predecessorjob " +
			"immediatepredecessor precededby precedence dependson depend dependency dependencies prerequisite waitsfor waitfor blockedby",
		Translated: "predecesor predecesora predecesores predecessora predecessores precedente precedencia depende despues depois apos " +
			"vorganger vorgaenger predecesseur anteriorite apres"}
	Downtime          = &Field{Key: "downtime", Words: "downtime", Unit: Time}
	Resumable         = &Field{Key: "resumable", Words: "pausing of work", Default: 1}
	SetupAfterRelease = &Field{Key: "setup_after_release", Words: "setups after release"}
	SetupCostMatrix   = &Field{Key: "setup_cost_matrix", Words: "setup cost matrix", Unit: Cost}
)
