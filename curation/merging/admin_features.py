from curation.editing.base_admin import BaseRecordAdmin


class MergeFeatures(BaseRecordAdmin):
    pass
