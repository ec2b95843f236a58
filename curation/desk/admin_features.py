from curation.editing.base_admin import BaseRecordAdmin


class DeskFeatures(BaseRecordAdmin):
    pass
