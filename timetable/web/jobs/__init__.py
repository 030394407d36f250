"""Runs, done outside the request: by an RQ worker if there is Redis, else by a child process.

The database holds all that matters about a run. Redis only carries its id to a worker.
"""

from timetable.web.jobs.control import resume, start, stop
from timetable.web.jobs.job import Job, JobError, Outcome
from timetable.web.jobs.recovery import recover

__all__ = ["Job", "JobError", "Outcome", "recover", "resume", "start", "stop"]
