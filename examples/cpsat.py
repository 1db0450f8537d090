"""Solves an instance of the seven sequencing objectives with OR-Tools CP-SAT.

    python3 cpsat.py INSTANCE.json SECONDS WORKERS SEED

cpsat.yaml has the config. Written for OR-Tools 9.6, which conda-forge has.

Each job is an interval in one no-overlap constraint, and a
circuit carries the changeovers. Both count working time, which stands still during
downtime, so that pauses need no intervals. Due dates and costs use the clock. The
order of due dates is its hint.

It prints each better order as a JSON solution, with the version of OR-Tools among the
figures. schedbench times an order at least cost, so slack in CP-SAT's times costs it nothing.
"""
import time

STARTED = time.monotonic()  # Loading OR-Tools counts against the time limit.

import functools
import json
import math
import sys
from dataclasses import dataclass

import ortools
from ortools.sat.python import cp_model

PROBLEMS = {"weighted-tardiness", "earliness-tardiness", "tardy-jobs", "max-tardiness",
            "completion-time", "makespan", "total-cost"}
FAMILY_KEYS = {"id", "setup", "setup_cost", "closing_setup", "closing_cost"}
JOB_KEYS = FAMILY_KEYS | {"family", "p", "r", "d", "w", "e", "u", "h", "deadline", "after", "reject_cost"}
INSTANCE_KEYS = {"problem", "name", "optimum", "jobs", "families", "own_setups", "setup_matrix", "setup_cost_matrix",
                 "downtime", "resumable", "setup_after_release"}

# CP-SAT reports its bound as a float, which holds integers exactly up to here.
LARGEST = 2**53
# With times near 10^14, version 9.6 gives false proofs. Below this, a product of two fits 64 bits.
LONGEST = 2**31
# The circuit's node for the machine before the first job and after the last.
DEPOT = -1


class Shop:
    """An instance as a run hands it over, which spells out every weight."""

    def __init__(self, data):
        self.problem = data["problem"]
        if self.problem not in PROBLEMS:
            sys.exit(f"cpsat.py has no model of {self.problem}")
        self.jobs = data["jobs"]
        families = data.get("families", [])
        for entries, known in ([data], INSTANCE_KEYS), (families, FAMILY_KEYS), (self.jobs, JOB_KEYS):
            unknown = {key for entry in entries for key in entry} - known
            if unknown:
                sys.exit(f"cpsat.py does not model {', '.join(sorted(unknown))}")

        self.families = families or self.jobs
        row = {family["id"]: f for f, family in enumerate(self.families)}
        self.family = [row[job["family" if families else "id"]] for job in self.jobs]
        self.matrices = {key: data.get(key + "_matrix") for key in ("setup", "setup_cost")}
        self.resumable = data.get("resumable", True)
        self.setup_after_release = data.get("setup_after_release", False)
        self.downtime = merged(data.get("downtime", []))
        self.stops = [self.worked_by(start) for start, _ in self.downtime]
        index = {job["id"]: j for j, job in enumerate(self.jobs)}
        self.after = [[index[other] for other in job.get("after", [])] for job in self.jobs]

    def changeover(self, key, i, j):
        """The setup or setup_cost between two nodes of the circuit."""
        if j == DEPOT:
            closing = {"setup": "closing_setup", "setup_cost": "closing_cost"}[key]
            return self.families[self.family[i]].get(closing, 0)
        if i != DEPOT and self.family[i] == self.family[j]:
            return 0
        if i != DEPOT and self.matrices[key]:
            return self.matrices[key][self.family[i]][self.family[j]]
        return self.jobs[j].get(key, self.families[self.family[j]].get(key, 0))

    def worked_by(self, t):
        return t - sum(min(end, t) - start for start, end in self.downtime if start < t)

    def required(self, j):
        return "reject_cost" not in self.jobs[j]

    def earliest_work(self, j):
        return self.worked_by(self.jobs[j].get("r", 0)) + self.jobs[j]["p"]

    def next_end(self, work, i, j):
        """The earliest end of job j after i, in working time."""
        setup, p = self.changeover("setup", i, j), self.jobs[j]["p"]
        end = max(work + setup + p, self.earliest_work(j) + (setup if self.setup_after_release else 0))
        for stop in [] if self.resumable else self.stops:
            if end - p < stop < end:
                end = stop + p
        return end

    def due_date_order(self):
        """Takes the most urgent job that may come next. Ties go to the least changeover."""
        def urgency(j):
            job = self.jobs[j]
            due = min(job.get("d", math.inf), job.get("deadline", math.inf))
            return due, job.get("r", 0), self.changeover("setup_cost", last, j), self.changeover("setup", last, j)

        order, last = [], DEPOT
        left = set(range(len(self.jobs)))
        while left:
            last = min((j for j in left if left.isdisjoint(self.after[j])), key=urgency)
            left.remove(last)
            order.append(last)
        return order

    def arcs(self):
        """The setup time of each pair of neighbours that precedences and deadlines allow."""
        jobs = range(len(self.jobs))
        before = ancestors(self.after)
        latest = [self.worked_by(job["deadline"]) if "deadline" in job else math.inf for job in self.jobs]
        earliest = [self.earliest_work(j) for j in jobs]
        needed = set().union(*(before[j] for j in jobs if self.required(j)))
        pairs = [(DEPOT, j) for j in jobs if not before[j]]
        pairs += [(j, DEPOT) for j in jobs if j not in needed]
        for j in jobs:
            distant = set().union(*(before[k] for k in self.after[j]))
            for i in jobs:
                end = earliest[i] + self.changeover("setup", i, j) + self.jobs[j]["p"]
                if i != j and j not in before[i] and i not in distant and end <= latest[j]:
                    pairs.append((i, j))
        return {(i, j): self.changeover("setup", i, j) for i, j in pairs}


def merged(intervals):
    result = []
    for start, end in sorted(intervals):
        if result and start <= result[-1][1]:
            result[-1][1] = max(result[-1][1], end)
        elif start < end:
            result.append([start, end])
    return result


def ancestors(after):
    @functools.cache
    def of(j):
        return frozenset(after[j]).union(*map(of, after[j]))

    sys.setrecursionlimit(1000 + 4 * len(after))
    return [of(j) for j in range(len(after))]


@dataclass
class Moment:
    work: cp_model.IntVar
    clock: cp_model.IntVar


class Model:
    def __init__(self, shop):
        self.shop = shop
        self.cp = cp_model.CpModel()
        self.jobs = range(len(shop.jobs))
        self.setups = shop.arcs()
        self.into = {j: [] for j in [DEPOT, *self.jobs]}
        for i, j in self.setups:
            self.into[j].append((i, j))
        self.horizon = self.find_horizon()
        if self.horizon > LONGEST:
            sys.exit("cpsat.py takes no horizon above 2^31")

        self.done = [self.cp.NewConstant(1) if shop.required(j) else self.cp.NewBoolVar("") for j in self.jobs]
        self.ends = [self.add_end(j) for j in self.jobs]
        self.add_machine()
        self.arcs = self.add_circuit() if self.needs_circuit() else {}
        self.add_precedences()
        self.add_objective()
        self.add_hint()

    def find_horizon(self):
        """After the last date that is worth waiting for, some optimum never idles."""
        shop = self.shop
        dates = [job.get("r", 0) for job in shop.jobs]
        dates += [job.get("d", 0) for job in shop.jobs if job.get("e")]
        dates += [end for _, end in shop.downtime]
        setups = sum(max((self.setups[arc] for arc in arcs), default=0) for arcs in self.into.values())
        return max(dates, default=0) + setups + sum(job["p"] for job in shop.jobs)

    def add_moment(self, may_be_down):
        """Ties a working time to the clock. Only work of length 0 can end inside a downtime."""
        cp = self.cp
        work = cp.NewIntVar(0, self.shop.worked_by(self.horizon), "")
        if not self.shop.downtime:
            return Moment(work, work)
        pauses = []
        for (start, end), stop in zip(self.shop.downtime, self.shop.stops):
            passed = cp.NewBoolVar("")
            cp.Add(work > stop).OnlyEnforceIf(passed)
            cp.Add(work <= stop).OnlyEnforceIf(passed.Not())
            pauses.append((end - start) * passed)
            if may_be_down:
                inside = cp.NewBoolVar("")
                waited = cp.NewIntVar(0, end - start, "")
                cp.Add(work == stop).OnlyEnforceIf(inside)
                cp.Add(waited == 0).OnlyEnforceIf(inside.Not())
                pauses.append(waited)
        clock = cp.NewIntVar(0, self.horizon, "")
        cp.Add(clock == work + sum(pauses))
        return Moment(work, clock)

    def add_end(self, j):
        cp, shop, job = self.cp, self.shop, self.shop.jobs[j]
        end = self.add_moment(may_be_down=job["p"] == 0)
        cp.Add(end.work >= shop.earliest_work(j))
        cp.Add(end.clock >= job.get("r", 0))
        if "deadline" in job:
            cp.Add(end.clock <= job["deadline"]).OnlyEnforceIf(self.done[j])
        if not shop.resumable:
            split = [[stop + 1, stop + job["p"] - 1] for stop in shop.stops if job["p"] > 1]
            cp.AddLinearExpressionInDomain(end.work, cp_model.Domain.FromIntervals(split).Complement())
        return end

    def add_machine(self):
        """An interval includes the least setup that its job can have, which tightens propagation."""
        intervals = []
        for j in self.jobs:
            size = self.shop.jobs[j]["p"] + min((self.setups[arc] for arc in self.into[j]), default=0)
            intervals.append(self.cp.NewOptionalFixedSizeIntervalVar(self.ends[j].work - size, size, self.done[j], ""))
        self.cp.AddNoOverlap(intervals)

    def needs_circuit(self):
        """Without changeovers the ends give the order, unless jobs of length 0 tie."""
        return (any(self.setups.values())
                or any(self.shop.changeover("setup_cost", *arc) for arc in self.setups)
                or any(job["p"] == 0 for job in self.shop.jobs))

    def add_circuit(self):
        cp, shop = self.cp, self.shop
        arcs = {arc: cp.NewBoolVar("") for arc in self.setups}
        empty = cp.NewBoolVar("")
        for done in self.done:
            cp.AddImplication(empty, done.Not())
        loops = [(DEPOT, DEPOT, empty)] + [(j, j, self.done[j].Not()) for j in self.jobs]
        chosen = [(i, j, taken) for (i, j), taken in arcs.items()]
        cp.AddCircuit([(i - DEPOT, j - DEPOT, literal) for i, j, literal in loops + chosen])

        for i, j, taken in chosen:
            if DEPOT in (i, j):
                continue
            p = shop.jobs[j]["p"]
            cp.Add(self.ends[j].work >= self.ends[i].work + self.setups[i, j] + p).OnlyEnforceIf(taken)
            if p == 0 and shop.downtime:
                cp.Add(self.ends[j].clock >= self.ends[i].clock).OnlyEnforceIf(taken)
        for j in self.jobs:
            least = shop.earliest_work(j) if shop.setup_after_release else shop.jobs[j]["p"]
            cp.Add(self.ends[j].work >= least + sum(self.setups[arc] * arcs[arc] for arc in self.into[j]))
        return arcs

    def add_precedences(self):
        cp, shop = self.cp, self.shop
        pairs = [(i, j) for j in self.jobs for i in shop.after[j]]
        for i, j in pairs:
            cp.AddImplication(self.done[j], self.done[i])
            cp.Add(self.ends[j].work >= self.ends[i].work + shop.jobs[j]["p"]).OnlyEnforceIf(self.done[j])
        if all(shop.jobs[j]["p"] > 0 for _, j in pairs):
            return
        # Times cannot order jobs of length 0, so positions do.
        position = [cp.NewIntVar(0, len(self.jobs) - 1, "") for _ in self.jobs]
        for (i, j), taken in self.arcs.items():
            if DEPOT not in (i, j):
                cp.Add(position[j] == position[i] + 1).OnlyEnforceIf(taken)
        for i, j in pairs:
            cp.Add(position[j] > position[i]).OnlyEnforceIf(self.done[j])

    def add_objective(self):
        """Each term is a coefficient, a variable and the most that the variable can be."""
        if self.shop.problem == "makespan":
            terms = [self.makespan()]
        elif self.shop.problem == "max-tardiness":
            terms = [self.max_tardiness()]
        else:
            terms = [term for j in self.jobs for term in self.job_costs(j)]
            terms += [(self.shop.changeover("setup_cost", *arc), taken, 1) for arc, taken in self.arcs.items()]
        if sum(rate * most for rate, _, most in terms) > LARGEST:
            sys.exit("cpsat.py takes no costs that can add up to more than 2^53")
        self.cp.Minimize(sum(rate * variable for rate, variable, _ in terms))

    def makespan(self):
        cp = self.cp
        last = self.add_moment(may_be_down=True)
        for end in self.ends:
            cp.Add(last.work >= end.work)
            cp.Add(last.clock >= end.clock)
        for (i, j), taken in self.arcs.items():
            if j == DEPOT:
                cp.Add(last.work >= self.ends[i].work + self.setups[i, j]).OnlyEnforceIf(taken)
        # Redundant, but it gives the linear relaxation the length of the tour.
        setups = sum(self.setups[arc] * taken for arc, taken in self.arcs.items())
        cp.Add(last.work >= sum(job["p"] for job in self.shop.jobs) + setups)
        return 1, last.clock, self.horizon

    def max_tardiness(self):
        due = [(job["d"], end) for job, end in zip(self.shop.jobs, self.ends) if "d" in job]
        most = max([0] + [self.horizon - d for d, _ in due])
        return self.at_least(1, [end.clock - d for d, end in due], most, self.cp.NewConstant(1))

    def job_costs(self, j):
        job, done, end = self.shop.jobs[j], self.done[j], self.ends[j].clock
        # Every sum is a case of total-cost, in which the weight may go by another key.
        weight_key = {"tardy-jobs": "u", "completion-time": "h"}.get(self.shop.problem, "w")
        rates = {"w": 0, "e": job.get("e", 0), "u": job.get("u", 0), "h": job.get("h", 0)}
        rates[weight_key] = job.get("w", 0)

        if not self.shop.required(j):
            yield job["reject_cost"], 1 - done, 1
        if rates["h"]:
            yield self.at_least(rates["h"], [end], self.horizon, done)
        if "d" not in job:
            return
        due = job["d"]
        if rates["w"]:
            yield self.at_least(rates["w"], [end - due], max(self.horizon - due, 0), done)
        if rates["e"]:
            yield self.at_least(rates["e"], [due - end], max(due, 0), done)
        if rates["u"]:
            late = self.cp.NewBoolVar("")
            self.cp.Add(end <= due).OnlyEnforceIf([done, late.Not()])
            yield rates["u"], late, 1

    def at_least(self, rate, amounts, most, done):
        """A term for the largest of the amounts and 0."""
        if most > LARGEST:
            sys.exit("cpsat.py takes no due date more than 2^53 from a job's end")
        variable = self.cp.NewIntVar(0, most, "")
        for amount in amounts:
            self.cp.Add(variable >= amount).OnlyEnforceIf(done)
        return rate, variable, most

    def add_hint(self):
        """Without a start, CP-SAT can spend its time on finding any schedule."""
        shop = self.shop
        order = shop.due_date_order()
        taken = set(zip([DEPOT, *order], [*order, DEPOT]))
        for arc, literal in self.arcs.items():
            self.cp.AddHint(literal, int(arc in taken))
        work = 0
        for i, j in zip([DEPOT, *order], order):
            work = shop.next_end(work, i, j)
            self.cp.AddHint(self.ends[j].work, work)
            if not shop.required(j):
                self.cp.AddHint(self.done[j], 1)

    def schedule(self, solution):
        if self.arcs:
            following = {i: j for (i, j), taken in self.arcs.items() if solution.BooleanValue(taken)}
            order = []
            j = following.get(DEPOT, DEPOT)
            while j != DEPOT:
                order.append(j)
                j = following[j]
        else:
            order = [j for j in self.jobs if solution.BooleanValue(self.done[j])]
            order.sort(key=lambda j: solution.Value(self.ends[j].work))
        return [{"job": self.shop.jobs[j]["id"]} for j in order]


def hand_in(**answer):
    major, minor = ortools.__version__.split(".")[:2]
    answer["figures"] = {"ortools_major": int(major), "ortools_minor": int(minor)}
    print(json.dumps(answer), flush=True)


class Progress(cp_model.CpSolverSolutionCallback):
    def __init__(self, model):
        super().__init__()
        self.model = model

    def on_solution_callback(self):
        hand_in(schedule=self.model.schedule(self), lower_bound=bound(self))


def bound(solver):
    return max(math.floor(solver.BestObjectiveBound()), 0)


def main(path, seconds, workers, seed):
    with open(path, encoding="utf-8") as file:
        model = Model(Shop(json.load(file)))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = int(workers)
    solver.parameters.random_seed = int(seed) % 2**31
    solver.parameters.max_time_in_seconds = max(float(seconds) - (time.monotonic() - STARTED), 0)
    status = solver.Solve(model.cp, Progress(model))

    if status == cp_model.OPTIMAL:
        # With the objective, the checker holds the model's cost against the order's true one.
        hand_in(status="optimal", schedule=model.schedule(solver), objective=round(solver.ObjectiveValue()))
    elif status == cp_model.FEASIBLE:
        hand_in(cut_off=True, schedule=model.schedule(solver), lower_bound=bound(solver))
    elif status == cp_model.INFEASIBLE:
        hand_in(status="infeasible")
    elif status == cp_model.UNKNOWN:
        hand_in(status="timeout")
    else:
        sys.exit(f"CP-SAT refuses the model: {model.cp.Validate()}")


if __name__ == "__main__":
    main(*sys.argv[1:])
