from .exercises import check as check
from .exercises import expect as expect
from .handout import Handout as Handout
from .handout import write_course as write_course
from .lessons import check_exercise as check_exercise
from .weather import rainfall as rainfall
