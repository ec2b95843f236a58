"""What a Django user would write instead: plain models, ModelResources, nested serializers."""
