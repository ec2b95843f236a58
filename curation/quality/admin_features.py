from curation.editing.base_admin import BaseRecordAdmin


class QualityFeatures(BaseRecordAdmin):
    pass
