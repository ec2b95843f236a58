"""What the admin is made of. Django's discovery imports this."""

from curation.faces.accounts import admin as accounts  # noqa: F401
from curation.faces.desk import admin as desk  # noqa: F401
from curation.faces.desk.record_tools import DeskFeature
from curation.faces.discussion.admin import DiscussionFeature
from curation.faces.editing.features import register_feature
from curation.faces.inbox.watching import WatchFeature
from curation.faces.jobs import admin as jobs  # noqa: F401
from curation.faces.jobs.import_export import ImportExportFeature
from curation.faces.matching import admin as matching  # noqa: F401
from curation.faces.merging.merge_page import MergeFeature
from curation.faces.photographs.editor_tab import ThumbnailsFeature
from curation.faces.quality import admin as quality  # noqa: F401
from curation.faces.quality.list_filter import QualityFeature

for feature in (
    DeskFeature,
    MergeFeature,
    ImportExportFeature,
    QualityFeature,
    ThumbnailsFeature,
    DiscussionFeature,
    WatchFeature,
):
    register_feature(feature)
