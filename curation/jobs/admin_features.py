from curation.editing.base_admin import BaseRecordAdmin


class ExchangeFeatures(BaseRecordAdmin):
    pass
