"""A rig's configuration, as a lab would describe it with pydantic.

python rig.py write        writes rig-schema.json and rig.yml
python rig.py read FILE    validates a YAML file, and prints it as JSON
"""

import json
import sys
from datetime import datetime, timedelta, timezone
from enum import Enum
from pathlib import Path
from typing import Annotated, List, Literal, Optional, Union

import yaml
from pydantic import BaseModel, ConfigDict, Field


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Side(str, Enum):
    left = "left"
    right = "right"


class Valve(Model):
    kind: Literal["valve"] = "valve"
    side: Side
    open_ms: float = Field(default=20, gt=0, le=500, description="How long one reward lasts.")


class Speaker(Model):
    kind: Literal["speaker"] = "speaker"
    hertz: int = Field(default=8000, ge=20)


class Rig(Model):
    name: str
    calibrated: datetime
    timeout: timedelta
    operator: Optional[str] = None
    reward: Annotated[Union[Valve, Speaker], Field(discriminator="kind")]
    pins: List[int] = []


SAMPLE = Rig(
    name="booth 3",
    calibrated=datetime(2021, 3, 4, 5, 6, 7, tzinfo=timezone.utc),
    timeout=timedelta(seconds=90.5),
    reward=Valve(side=Side.right, open_ms=12.5),
    pins=[2, 3],
)

if __name__ == "__main__":
    here = Path(__file__).parent
    if sys.argv[1:] == ["write"]:
        (here / "rig-schema.json").write_text(json.dumps(Rig.model_json_schema(), indent=2) + "\n")
        (here / "rig.yml").write_text(yaml.safe_dump(SAMPLE.model_dump(mode="json"), sort_keys=False))
    elif len(sys.argv) == 3 and sys.argv[1] == "read":
        print(Rig.model_validate(yaml.safe_load(Path(sys.argv[2]).read_text(encoding="utf-8"))).model_dump_json())
    else:
        sys.exit(__doc__)
