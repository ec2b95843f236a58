from curation.services.photographs.models import PHOTOGRAPHS, BasePhotograph
from graffiti.models.item import row_of_graffito


class Photograph(BasePhotograph):
    record = row_of_graffito(PHOTOGRAPHS)
