from django.urls import URLPattern, URLResolver, include, path

from timetable.web.editor import actions, findings, lookups, pages, replan, scores, versions

_of_version = [
    path("", pages.editor, name="editor"),
    path("grid/", pages.grid, name="editor-grid"),
    path("status/", pages.status, name="editor-status"),
    path("lesson/", lookups.lesson, name="editor-lesson"),
    path("chains/", lookups.chains, name="editor-chains"),
    path("rooms/", lookups.rooms, name="editor-rooms"),
    path("search/", lookups.search, name="editor-search"),
    path("move/", actions.move, name="editor-move"),
    path("pin/", actions.pin, name="editor-pin"),
    path("undo/", actions.undo, name="editor-undo"),
    path("redo/", actions.redo, name="editor-redo"),
    path("history/", pages.edits, name="timetable-history"),
    path("history/<int:edit_id>/undo/", actions.revert, name="editor-revert"),
    path("score/", scores.score, name="timetable-score"),
    path("score/<str:term>/", scores.faults, name="timetable-faults"),
    path("unplaced/", findings.unplaced, name="timetable-unplaced"),
    path("unplaced/remedies/", replan.find_remedies, name="remedies-find"),
    path("replan/", replan.replan, name="timetable-replan"),
    path("copy/", versions.copy, name="version-copy"),
    path("rename/", versions.rename, name="version-rename"),
    path("delete/", versions.delete, name="version-delete"),
]

_of_semester: list[URLPattern | URLResolver] = [
    path("timetable/", pages.latest, name="timetable"),
    path("timetable/<int:version_id>/", include(_of_version)),
    path("timetable/proposals/<int:run_id>/", replan.proposal, name="proposal"),
    path("timetable/proposals/<int:run_id>/decide/", replan.decide, name="proposal-decide"),
    path("timetable/remedies/<int:run_id>/", replan.remedies, name="remedies"),
    path("timetable/versions/", versions.versions, name="versions"),
    path("timetable/versions/blank/", versions.blank, name="version-blank"),
    path("timetable/versions/compare/", versions.comparison, name="compare"),
    path("diagnosis/", findings.diagnosis, name="diagnosis"),
    path("diagnosis/<str:target>/", findings.record, name="diagnosis-record"),
]

urlpatterns = [path("semesters/<int:semester_id>/", include(_of_semester))]
