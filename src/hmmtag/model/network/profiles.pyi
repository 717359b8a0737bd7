from hmmtag.model.network.weights import Network

class Profiles:
    def __init__(self, network: Network, ready_words: int, kernel_place: int) -> None: ...
