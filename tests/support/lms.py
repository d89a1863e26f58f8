"""Stand-ins for Canvas and Moodle, following their documented behaviour."""

import re
from itertools import count
from urllib.parse import urlencode

from tests.support.classes import who
from tests.support.server import Reply, Server

TOKEN = "synthetic-secret-token"


class Lms(Server):
    """Course 7. A student's LMS id is their number plus 1000."""

    def __init__(self):
        super().__init__()
        self.enrolled = []
        self.sets, self.groups, self.changes = {}, {}, []
        self.silently_skipped = set()
        self._ids = count(1)

    def make_set(self, name):
        self.sets[number := next(self._ids)] = name
        return {"id": number, "name": name}

    def make_group(self, name, description="", in_set=None, members=()):
        number = next(self._ids)
        self.groups[number] = {
            "id": number,
            "name": name,
            "description": description,
            "set": in_set,
        }
        self.groups[number]["members"] = [n + 1000 for n in members]
        return self.groups[number]

    def memberships(self):
        return {
            g["name"]: {n - 1000 for n in g["members"]}
            for g in self.groups.values()
            if g["members"]
        }

    def join(self, group, user):
        if user - 1000 not in self.silently_skipped and user not in group["members"]:
            group["members"].append(user)


class Canvas(Lms):
    kind = "canvas"

    def answer(self, call):
        if call.headers.get("Authorization") != f"Bearer {TOKEN}":
            raise Reply(401, {"errors": [{"message": "Invalid access token."}]})
        route = f"{call.method} {re.sub('[0-9]+', ':id', call.path.removeprefix('/api/v1/'))}"
        ids = [int(n) for n in re.findall("/([0-9]+)", call.path)]
        if "courses" in route and ids[0] != 7:
            raise Reply(404, {"errors": []})
        if call.method == "GET":
            return self._page(call, self._list(route, ids[0], call))
        self.changes.append(route)
        match route:
            case "POST courses/:id/group_categories":
                return self.make_set(call.form["name"])
            case "POST group_categories/:id/groups":
                return self.make_group(call.form["name"], call.form["description"], ids[0])
            case "PUT groups/:id":
                self.groups[ids[0]]["name"] = call.form["name"]
            case "DELETE groups/:id/users/:id":
                self.groups[ids[0]]["members"].remove(ids[1])
            case "POST groups/:id/memberships":
                group, user = self.groups[ids[0]], int(call.form["user_id"])
                for sibling in (one for one in self.groups.values() if one["set"] == group["set"]):
                    sibling["members"] = [n for n in sibling["members"] if n != user]
                self.join(group, user)
            case _:
                raise AssertionError(route)
        return {}

    def _list(self, route, number, call):
        match route:
            case "GET courses/:id/sections":
                return [{"id": 1, "name": "Lecture"}]
            case "GET courses/:id/group_categories":
                return [{"id": n, "name": name} for n, name in self.sets.items()]
            case "GET group_categories/:id/groups":
                return [group for group in self.groups.values() if group["set"] == number]
            case "GET groups/:id/users":
                return [{"id": user} for user in self.groups[number]["members"]]
        assert (route, call.query["enrollment_type[]"]) == ("GET courses/:id/users", ["student"])
        keys = ("sis_user_id", "name", "email")
        return [
            {
                "id": n + 1000,
                "enrollments": [{"course_section_id": 1}],
                **dict(zip(keys, who(n), strict=True)),
            }
            for n in self.enrolled
        ]

    def _page(self, call, items):
        """Five to a page, whatever was asked for."""
        start = int(call.query.get("page", [0])[0])
        following = (
            f"{self.url}{call.path}?{urlencode(call.query | {'page': start + 5}, doseq=True)}"
        )
        links = {"link": f'<{following}>; rel="next"'} if start + 5 < len(items) else {}
        raise Reply(200, items[start : start + 5], links)


class Moodle(Lms):
    kind = "moodle"

    def answer(self, call):
        form = call.form
        assert (call.method, call.path, call.query) == ("POST", "/webservice/rest/server.php", {})
        assert form["moodlewsrestformat"] == "json"
        if form["wstoken"] != TOKEN:
            raise self._failure("invalidtoken", f"Invalid token {form['wstoken']}")
        if form.get("courseid", "7") != "7":
            raise self._failure("invalidrecord")
        entries = {}
        for key, value in form.items():
            if match := re.fullmatch(r"\w+\[(\d+)\](?:\[(\w+)\])?", key):
                entries.setdefault(match[1], {})[match[2]] = (
                    int(value) if value.isdigit() else value
                )
        if "_get_" not in form["wsfunction"]:
            self.changes.append(form["wsfunction"])
        return self._call(form["wsfunction"].removeprefix("core_group_"), list(entries.values()))

    def _call(self, function, entries):
        match function:
            case "core_enrol_get_enrolled_users":
                options = {entry["name"]: entry["value"] for entry in entries}
                return self._users()[options["limitfrom"] :][: min(options["limitnumber"], 5)]
            case "get_course_groups":
                return [
                    g | {"description": f"<p>{g['description']}</p>"} for g in self.groups.values()
                ]
            case "get_group_members":
                return [
                    {"groupid": e[None], "userids": self.groups[e[None]]["members"]}
                    for e in entries
                ]
            case "get_course_groupings":
                return [{"id": n, "name": name} for n, name in self.sets.items()]
            case "create_groupings":
                return [self.make_set(entry["name"]) for entry in entries]
            case "create_groups":
                if {e["name"] for e in entries} & {group["name"] for group in self.groups.values()}:
                    raise self._failure("invalidparameter")
                return [self.make_group(entry["name"], entry["description"]) for entry in entries]
        if any(
            entry["userid"] - 1000 not in self.enrolled
            for entry in entries
            if function == "add_group_members"
        ):
            raise self._failure("invalidparameter")
        for entry in entries:
            group = self.groups[entry.get("groupid") or entry["id"]]
            match function:
                case "assign_grouping":
                    group["set"] = entry["groupingid"]
                case "update_groups":
                    group.update(entry)
                case "add_group_members":
                    self.join(group, entry["userid"])
                case "delete_group_members":
                    group["members"].remove(entry["userid"])
                case _:
                    raise AssertionError(function)
        return None

    def _users(self):
        teacher = {"id": 2, "fullname": "Teacher", "roles": [{"shortname": "editingteacher"}]}
        keys, role = ("idnumber", "fullname", "email"), [{"shortname": "student"}]
        return [
            teacher,
            *(
                {"id": n + 1000, "roles": role, **dict(zip(keys, who(n), strict=True))}
                for n in self.enrolled
            ),
        ]

    def _failure(self, code, message="Invalid parameter value detected"):
        return Reply(200, {"exception": "moodle_exception", "errorcode": code, "message": message})
